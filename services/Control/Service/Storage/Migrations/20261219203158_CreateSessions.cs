using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace EnergyMesh.Control.Service.Storage.Migrations
{
    /// <inheritdoc />
    internal partial class CreateSessions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "Sessions",
                columns: table => new
                {
                    Number = table.Column<long>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    Id = table.Column<string>(type: "TEXT", nullable: false),
                    Heading = table.Column<byte[]>(type: "BLOB", nullable: false),
                    Setup = table.Column<byte[]>(type: "BLOB", nullable: false),
                    Warnings = table.Column<string>(type: "TEXT", nullable: false),
                    Scenarios = table.Column<byte[]>(type: "BLOB", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Sessions", x => x.Number);
                    table.UniqueConstraint("AK_Sessions_Id", x => x.Id);
                });

            migrationBuilder.CreateTable(
                name: "Decisions",
                columns: table => new
                {
                    SessionId = table.Column<string>(type: "TEXT", nullable: false),
                    Period = table.Column<int>(type: "INTEGER", nullable: false),
                    Measurement = table.Column<byte[]>(type: "BLOB", nullable: true),
                    SetPoint = table.Column<byte[]>(type: "BLOB", nullable: false),
                    EarningsSoFar = table.Column<byte[]>(type: "BLOB", nullable: false),
                    DoubtBelowKwh = table.Column<double>(type: "REAL", nullable: false),
                    DoubtAboveKwh = table.Column<double>(type: "REAL", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Decisions", x => new { x.SessionId, x.Period });
                    table.ForeignKey(
                        name: "FK_Decisions_Sessions_SessionId",
                        column: x => x.SessionId,
                        principalTable: "Sessions",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Decisions");

            migrationBuilder.DropTable(
                name: "Sessions");
        }
    }
}
