using System.Diagnostics;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Storage;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>Claims runs while this process has free workers, and takes back the runs of replicas that died.</summary>
internal sealed partial class Scheduler(
    RunDatabase database,
    Leases leases,
    Worker worker,
    Pauses pauses,
    RunMetrics metrics,
    Drain drain,
    MeshOptions options,
    ILogger<Scheduler> logger)
{
    private readonly Dictionary<Task, string> working = [];
    private readonly Stopwatch inTouch = new();
    private TimeSpan nextReclaim;

    /// <summary>Ends after the shutdown has begun, once every run under way has ended or gone back.</summary>
    public async Task RunAsync()
    {
        using var news = database.Subscribe(Subjects.Queue);
        while (!drain.Begun.IsCancellationRequested)
        {
            foreach (var done in working.Keys.Where(task => task.IsCompleted).ToList())
            {
                working.Remove(done);
            }

            var (kinds, isTroubled) = pauses.Survey();
            try
            {
                await ReclaimAsync();
                await FillAsync(kinds, news);
            }
            catch (Exception error)
            {
                inTouch.Reset();
                (nextReclaim, isTroubled) = (default, true);
                LogUnlessOutage(error);
            }

            Task waiting = news.WaitAsync(isTroubled ? Pauses.Length : database.Beat, drain.Begun);
            await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Task.WhenAll(working.Keys);
    }

    // An outage ends every lease, also of workers who live. They get a whole lease's time to renew after it.
    private async Task ReclaimAsync()
    {
        if (inTouch.Elapsed >= nextReclaim && (!database.IsShared || inTouch.Elapsed > database.Lease))
        {
            nextReclaim = inTouch.Elapsed + database.Beat;
            await leases.ReclaimAsync(working.Values);
        }
    }

    private async Task FillAsync(List<string> kinds, Subscription news)
    {
        metrics.Queued = await leases.CountQueuedAsync();
        inTouch.Start();
        while (metrics.Queued > 0
            && working.Count < options.Runs.Workers
            && !drain.Begun.IsCancellationRequested
            && await leases.ClaimAsync(kinds) is { } run)
        {
            metrics.Queued--;
            var work = Task.Run(() => WorkAsync(run));
            working.Add(work, run.Id);
            work.GetAwaiter().OnCompleted(news.Wake);
        }
    }

    private async Task WorkAsync(RunRow run)
    {
        try
        {
            await worker.WorkAsync(run);
        }
        catch (Exception error)
        {
            LogUnlessOutage(error);
        }
    }

    // The database reports its outages itself, once each.
    private void LogUnlessOutage(Exception error)
    {
        if (error is not RpcException)
        {
            LogFault(error);
        }
    }

    [LoggerMessage(LogLevel.Error, "The queue of runs could not be read or written.")]
    private partial void LogFault(Exception error);
}
