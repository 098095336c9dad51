using EnergyMesh.Contracts;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>Solves the queued runs, a few at a time.</summary>
internal sealed partial class RunWorkers(
    RunDatabase database, RunStore store, RunQueue queue, Dispatcher dispatcher, ILogger<RunWorkers> logger)
    : IHostedLifecycleService
{
    private Task working = Task.CompletedTask;

    /// <summary>One solver can use every core. A second worker keeps a long run from blocking the short ones.</summary>
    public static int Count { get; } = Math.Clamp(Environment.ProcessorCount / 2, 2, 8);

    // The store is ready before the server takes calls. The workers run only while it does, since the solvers may
    // be behind that same server.
    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        await database.OpenAsync();
        await queue.RecoverAsync();
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        working = Task.WhenAll(Enumerable.Range(0, Count).Select(_ => Task.Run(WorkAsync, CancellationToken.None)));
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        queue.Stop();
        return working;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task WorkAsync()
    {
        await foreach (var run in queue.Waiting.ReadAllAsync())
        {
            try
            {
                if (!run.Closed.IsCompleted && await store.MoveAsync(run.Id, RunState.Queued, RunState.Running))
                {
                    await ExecuteAsync(run);
                }
            }
            catch (Exception error)
            {
                // The store has failed. The worker lives on, and the next start finds the run unfinished.
                LogFault(error, run.Id);
            }

            queue.Close(run.Id);
        }
    }

    private async Task ExecuteAsync(LiveRun run)
    {
        using var solver = new CancellationTokenSource();
        var solving = SolveAsync(run, solver.Token);
        if (await Task.WhenAny(solving, run.Closed) == solving)
        {
            await store.EndAsync(run.Id, await solving);
            return;
        }

        // A cancelled run has its end already, so only one that the service's stop cut short goes back.
        await solver.CancelAsync();
        await solving;
        await store.MoveAsync(run.Id, RunState.Running, RunState.Queued);
    }

    private async Task<Outcome> SolveAsync(LiveRun run, CancellationToken cancellation)
    {
        try
        {
            var stored = await store.FindAsync(run.Id, CancellationToken.None);
            return Outcome.Succeeded(await dispatcher.SolveAsync(stored!.Study, run, cancellation));
        }
        catch (RpcException error)
        {
            return Outcome.Failed(error.StatusCode, error.Status.Detail);
        }
        catch (InvalidInputException refusal)
        {
            return Outcome.Failed(StatusCode.InvalidArgument, refusal.Message);
        }
        catch (SolverException error)
        {
            return Outcome.Failed(StatusCode.Internal, error.Message);
        }
        catch (Exception error)
        {
            LogFault(error, run.Id);
            return Outcome.Failed(StatusCode.Internal, "The service failed. Its log has the cause.");
        }
    }

    [LoggerMessage(LogLevel.Error, "Run {Id} failed.")]
    private partial void LogFault(Exception error, string id);
}
