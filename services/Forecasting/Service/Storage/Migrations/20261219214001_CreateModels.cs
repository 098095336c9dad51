using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace EnergyMesh.Forecasting.Service.Storage.Migrations
{
    /// <inheritdoc />
    internal partial class CreateModels : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "Models",
                columns: table => new
                {
                    Number = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    Id = table.Column<string>(type: "TEXT", nullable: true),
                    Heading = table.Column<byte[]>(type: "BLOB", nullable: false),
                    Parameters = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Models", x => x.Number);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Models_Id",
                table: "Models",
                column: "Id",
                unique: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Models");
        }
    }
}
