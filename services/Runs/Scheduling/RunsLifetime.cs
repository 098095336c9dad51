using EnergyMesh.Runs.Storage;
using Microsoft.Extensions.Hosting;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>
/// The tables are ready before the server takes calls. The workers run only while it does, since the solvers may be
/// behind that same server.
/// </summary>
internal sealed class RunsLifetime(RunDatabase database, Scheduler scheduler, Publisher publisher)
    : IHostedLifecycleService, IDisposable
{
    // What is not published by then stays for another replica or the next start.
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource drained = new();
    private Task running = Task.CompletedTask;

    /// <summary>Fires when this process has let go of all its runs.</summary>
    public CancellationToken Drained => drained.Token;

    public Task StartingAsync(CancellationToken cancellationToken) => database.OpenAsync();

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        running = Task.Run(RunAsync, CancellationToken.None);
        return Task.CompletedTask;
    }

    // A database that hangs must not keep the process from ending.
    public Task StoppingAsync(CancellationToken cancellationToken) =>
        Task.WhenAny(running.WaitAsync(cancellationToken));

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => drained.Dispose();

    private async Task RunAsync()
    {
        using var silenced = new CancellationTokenSource();
        var publishing = publisher.RunAsync(Drained, silenced.Token);
        await scheduler.RunAsync();
        await drained.CancelAsync();
        silenced.CancelAfter(LastWords);
        await publishing;
    }
}
