using EnergyMesh.Storage;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace EnergyMesh.Runs.Storage.Migrations;

[DbContext(typeof(RunsContext))]
[Migration("20261220000000_CreateRuns")]
internal sealed class CreateRuns : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            "Runs",
            table => new
            {
                Number = table.Counter(),
                Id = table.Column<string>(),
                Name = table.Column<string>(),
                Kind = table.Column<string>(),
                State = table.Column<int>(),
                CreateTime = table.Column<DateTimeOffset>(),
                EndTime = table.Column<DateTimeOffset>(nullable: true),
                Termination = table.Column<int>(),
                Detail = table.Column<string>(),
                ErrorCode = table.Column<string>(nullable: true),
                IdempotencyKey = table.Column<string>(nullable: true),
                StudyHash = table.Column<byte[]>(nullable: true),
                TraceParent = table.Column<string>(nullable: true),
                Claim = table.Column<int>(),
                LeaseEnd = table.Column<DateTime>(nullable: true),
                CrashCount = table.Column<int>(),
                Progress = table.Column<byte[]>(nullable: true),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_Runs", run => run.Number);
                table.UniqueConstraint("AK_Runs_Id", run => run.Id);
            });
        migrationBuilder.CreateIndex("IX_Runs_IdempotencyKey", "Runs", "IdempotencyKey", unique: true);
        migrationBuilder.CreateIndex("IX_Runs_State_Number", "Runs", ["State", "Number"]);
        migrationBuilder.CreateTable(
            "RunBodies",
            table => new
            {
                RunId = table.Column<string>(),
                Study = table.Column<byte[]>(),
                Result = table.Column<byte[]>(nullable: true),
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_RunBodies", body => body.RunId);
                table.ForeignKey(
                    "FK_RunBodies_Runs_RunId", body => body.RunId, "Runs", "Id", onDelete: ReferentialAction.Cascade);
            });
        migrationBuilder.CreateTable(
            "RunNotices",
            table => new
            {
                Number = table.Counter(),
                Replica = table.Column<string>(),
                TraceParent = table.Column<string>(nullable: true),
                Run = table.Column<byte[]>(),
            },
            constraints: table => table.PrimaryKey("PK_RunNotices", notice => notice.Number));
    }
}
