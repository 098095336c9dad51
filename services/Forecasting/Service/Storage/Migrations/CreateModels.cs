using EnergyMesh.Storage;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace EnergyMesh.Forecasting.Service.Storage.Migrations;

[DbContext(typeof(ModelsContext))]
[Migration("20261219214001_CreateModels")]
internal sealed class CreateModels : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            "Models",
            table => new
            {
                Number = table.Counter(),
                Id = table.Column<string>(),
                Heading = table.Column<byte[]>(),
                Parameters = table.Column<byte[]>(),
            },
            constraints: table => table.PrimaryKey("PK_Models", model => model.Number));
        migrationBuilder.CreateIndex("IX_Models_Id", "Models", "Id", unique: true);
    }
}
