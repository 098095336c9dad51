using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace EnergyMesh.Control.Service.Storage;

/// <summary>
/// The tables of this service. After changing them, run <c>dotnet tool restore</c> and
/// <c>dotnet ef migrations add NAME --project services/Control/Service</c>.
/// </summary>
internal sealed class SessionsContext(string connection) : DbContext
{
    public DbSet<SessionRow> Sessions => Set<SessionRow>();

    public DbSet<DecisionRow> Decisions => Set<DecisionRow>();

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSqlite(connection).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<SessionRow>().HasKey(session => session.Number);
        var decisions = modelBuilder.Entity<DecisionRow>();
        decisions.HasKey(decision => new { decision.SessionId, decision.Period });
        decisions.HasOne<SessionRow>().WithMany()
            .HasForeignKey(decision => decision.SessionId).HasPrincipalKey(session => session.Id);
    }

    /// <summary>Lets <c>dotnet ef</c> see the model without starting the service.</summary>
    internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<SessionsContext>
    {
        public SessionsContext CreateDbContext(string[] args) => new("Data Source=:memory:");
    }
}
