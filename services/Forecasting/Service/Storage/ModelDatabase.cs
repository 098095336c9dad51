using EnergyMesh.Hosting;
using EnergyMesh.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Forecasting.Service.Storage;

internal sealed class ModelDatabase(MeshOptions options, ILogger<ModelDatabase> logger)
    : Database<ModelsContext>(options, "Models", settings => new ModelsContext(settings), logger), IHostedService
{
    // Hosted services start before the server takes calls.
    public Task StartAsync(CancellationToken cancellationToken) => OpenAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
