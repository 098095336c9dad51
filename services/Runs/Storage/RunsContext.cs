using EnergyMesh.Storage;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Runs.Storage;

internal sealed class RunsContext(DbContextOptions options) : MeshContext(options)
{
    public DbSet<RunRow> Runs => Set<RunRow>();

    public DbSet<BodyRow> RunBodies => Set<BodyRow>();

    public DbSet<NoticeRow> RunNotices => Set<NoticeRow>();

    public IQueryable<RunRow> Run(string id) => Runs.Where(run => run.Id == id);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var runs = modelBuilder.Entity<RunRow>();
        runs.HasKey(run => run.Number);
        runs.HasIndex(run => run.IdempotencyKey).IsUnique();
        runs.HasIndex(run => new { run.State, run.Number });
        var bodies = modelBuilder.Entity<BodyRow>();
        bodies.HasKey(body => body.RunId);
        bodies.HasOne<RunRow>().WithOne()
            .HasForeignKey<BodyRow>(body => body.RunId).HasPrincipalKey<RunRow>(run => run.Id);
        modelBuilder.Entity<NoticeRow>().HasKey(notice => notice.Number);
    }
}
