using EnergyMesh.Storage;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Control.Service.Storage;

internal sealed class SessionsContext(DbContextOptions options) : MeshContext(options)
{
    public DbSet<SessionRow> Sessions => Set<SessionRow>();

    public DbSet<DecisionRow> Decisions => Set<DecisionRow>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<SessionRow>().HasKey(session => session.Number);
        var decisions = modelBuilder.Entity<DecisionRow>();
        decisions.HasKey(decision => new { decision.SessionId, decision.Period });
        decisions.HasOne<SessionRow>().WithMany()
            .HasForeignKey(decision => decision.SessionId).HasPrincipalKey(session => session.Id);
    }
}
