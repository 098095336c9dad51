using EnergyMesh.Hosting;
using EnergyMesh.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Control.Service.Storage;

internal sealed class SessionDatabase(MeshOptions options, ILogger<SessionDatabase> logger)
    : Database<SessionsContext>(options, "Sessions", settings => new SessionsContext(settings), logger), IHostedService
{
    // Hosted services start before the server takes calls.
    public Task StartAsync(CancellationToken cancellationToken) => OpenAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
