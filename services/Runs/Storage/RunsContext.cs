using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace EnergyMesh.Runs.Storage;

/// <summary>
/// The tables of this service. After changing them, run <c>dotnet tool restore</c> and
/// <c>dotnet ef migrations add NAME --project services/Runs</c>.
/// </summary>
internal sealed class RunsContext(string connection) : DbContext
{
    public DbSet<RunRow> Runs => Set<RunRow>();

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSqlite(connection).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var runs = modelBuilder.Entity<RunRow>();
        runs.HasKey(run => run.Number);
        runs.Property(run => run.Id).IsRequired();
        runs.HasIndex(run => run.Id).IsUnique();
        runs.Property(run => run.Study).IsRequired();
    }

    /// <summary>Lets <c>dotnet ef</c> see the model without starting the service.</summary>
    internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<RunsContext>
    {
        public RunsContext CreateDbContext(string[] args) => new("Data Source=:memory:");
    }
}
