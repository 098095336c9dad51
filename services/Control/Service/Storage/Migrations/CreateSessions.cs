using EnergyMesh.Storage;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace EnergyMesh.Control.Service.Storage.Migrations;

[DbContext(typeof(SessionsContext))]
[Migration("20261220000000_CreateSessions")]
internal sealed class CreateSessions : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            "Sessions",
            table => new
            {
                Number = table.Counter(),
                Id = table.Column<string>(),
                Version = table.Column<int>(),
                ForecastVersion = table.Column<int>(),
                Heading = table.Column<byte[]>(),
                Setup = table.Column<byte[]>(),
                Warnings = table.Column<byte[]>(),
                Scenarios = table.Column<byte[]>(nullable: true),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_Sessions", session => session.Number);
                table.UniqueConstraint("AK_Sessions_Id", session => session.Id);
            });
        migrationBuilder.CreateTable(
            "Decisions",
            table => new
            {
                SessionId = table.Column<string>(),
                Period = table.Column<int>(),
                Measurement = table.Column<byte[]>(nullable: true),
                SetPoint = table.Column<byte[]>(),
                EarningsSoFar = table.Column<byte[]>(),
                DoubtBelowKwh = table.Column<double>(),
                DoubtAboveKwh = table.Column<double>(),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_Decisions", decision => new { decision.SessionId, decision.Period });
                table.ForeignKey(
                    "FK_Decisions_Sessions_SessionId",
                    decision => decision.SessionId,
                    "Sessions",
                    "Id",
                    onDelete: ReferentialAction.Cascade);
            });
    }
}
