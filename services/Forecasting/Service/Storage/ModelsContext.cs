using EnergyMesh.Storage;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Forecasting.Service.Storage;

internal sealed class ModelsContext(DbContextOptions options) : MeshContext(options)
{
    public DbSet<ModelRow> Models => Set<ModelRow>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var models = modelBuilder.Entity<ModelRow>();
        models.HasKey(model => model.Number);
        models.Property(model => model.Id).IsRequired();
        models.HasIndex(model => model.Id).IsUnique();
    }
}
