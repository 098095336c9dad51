using EnergyMesh.Hosting;
using EnergyMesh.Storage;
using Microsoft.Extensions.Hosting;

namespace EnergyMesh.Forecasting.Service.Storage;

/// <summary>The file of trained models.</summary>
internal sealed class ModelDatabase(MeshOptions options)
    : Database<ModelsContext>(options.DataDir, "Models", connection => new ModelsContext(connection)), IHostedService
{
    // Hosted services start before the server takes calls.
    public Task StartAsync(CancellationToken cancellationToken) => OpenAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
