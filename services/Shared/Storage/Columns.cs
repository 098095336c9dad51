using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.EntityFrameworkCore.Migrations.Operations.Builders;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

namespace EnergyMesh.Storage;

/// <summary>Lets one migration serve both databases. Other columns only have to leave out their SQL type.</summary>
public static class Columns
{
    /// <summary>A number that the database counts up, and never gives twice.</summary>
    public static OperationBuilder<AddColumnOperation> Counter(this ColumnsBuilder table) => table.Column<long>()
        .Annotation("Sqlite:Autoincrement", true)
        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn);
}
