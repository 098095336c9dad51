using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace EnergyMesh.Control.Service.Storage.Migrations;

[DbContext(typeof(SessionsContext))]
[Migration("20261220080000_AddLateMeasurements")]
internal sealed class AddLateMeasurements : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.AddColumn<byte[]>("LateMeasurement", "Decisions", nullable: true);
}
