using EnergyMesh.Hosting;
using EnergyMesh.Storage;
using Microsoft.Extensions.Hosting;

namespace EnergyMesh.Control.Service.Storage;

/// <summary>The file of sessions. One process owns it at a time, so no period is decided twice.</summary>
internal sealed class SessionDatabase(MeshOptions options)
    : Database<SessionsContext>(options.DataDir, "Sessions", connection => new SessionsContext(connection)),
        IHostedService
{
    // Hosted services start before the server takes calls.
    public Task StartAsync(CancellationToken cancellationToken) => OpenAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
