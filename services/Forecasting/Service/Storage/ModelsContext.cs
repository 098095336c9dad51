using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace EnergyMesh.Forecasting.Service.Storage;

/// <summary>
/// The tables of this service. After changing them, run <c>dotnet tool restore</c> and
/// <c>dotnet ef migrations add NAME --project services/Forecasting/Service</c>.
/// </summary>
internal sealed class ModelsContext(string connection) : DbContext
{
    public DbSet<ModelRow> Models => Set<ModelRow>();

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSqlite(connection).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var models = modelBuilder.Entity<ModelRow>();
        models.HasKey(model => model.Number);
        models.HasIndex(model => model.Id).IsUnique();
    }

    /// <summary>Lets <c>dotnet ef</c> see the model without starting the service.</summary>
    internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<ModelsContext>
    {
        public ModelsContext CreateDbContext(string[] args) => new("Data Source=:memory:");
    }
}
