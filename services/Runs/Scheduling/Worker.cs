using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>Sees a claimed run through: keeps its lease, stores its progress, and then its outcome.</summary>
internal sealed class Worker(RunDatabase database, Leases leases, Attempt attempt, Pauses pauses, Drain drain)
{
    /// <summary>The least time between two writes of progress.</summary>
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(100);

    public async Task WorkAsync(RunRow run)
    {
        using var activity = MeshTelemetry.Source.StartActivity("run", ActivityKind.Consumer, run.TraceParent);
        activity?.SetTag("energymesh.run.id", run.Id).SetTag("energymesh.run.kind", run.Kind);
        var started = Stopwatch.GetTimestamp();
        var outcome = await SolveAsync(run);
        if (outcome is null)
        {
            return;
        }

        if (outcome.State == RunState.Queued)
        {
            pauses.Begin(run.Kind);
        }

        if (outcome.State == RunState.Failed || outcome.IsCrash)
        {
            activity?.SetStatus(ActivityStatusCode.Error, outcome.ErrorCode);
        }

        if (await SettleAsync(run, outcome))
        {
            RunMetrics.Record(run, outcome, Stopwatch.GetElapsedTime(started));
        }
    }

    /// <returns>Null if the run was cancelled, deleted or given to another worker.</returns>
    private async Task<Outcome?> SolveAsync(RunRow run)
    {
        using var news = database.Subscribe(Subjects.Worker(run.Id));
        using var solver = CancellationTokenSource.CreateLinkedTokenSource(drain.Over);
        var latest = new LatestProgress();
        var solving = attempt.MakeAsync(run.Id, latest, solver.Token);
        try
        {
            // The first renewal is due at once, since a cancellation may have come before the subscription.
            var (stored, renewed, isDue) = (latest.Value, Stopwatch.GetTimestamp(), true);
            while (true)
            {
                var waiting = news.WaitAsync(Pace, CancellationToken.None);
                if (await Task.WhenAny(solving, waiting) == solving)
                {
                    return await solving;
                }

                var progress = latest.Value;
                isDue |= await waiting || progress != stored || Stopwatch.GetElapsedTime(renewed) > database.Beat;
                switch (isDue ? await TryAsync(() => leases.RenewAsync(run, progress)) : null)
                {
                    case true:
                        (stored, renewed, isDue) = (progress, Stopwatch.GetTimestamp(), false);
                        break;
                    case false:
                        return null;
                }
            }
        }
        finally
        {
            await solver.CancelAsync();
            await solving;
        }
    }

    // A result is held through an outage. If the process must end first, the lease runs out and the run starts again.
    private async Task<bool> SettleAsync(RunRow run, Outcome outcome)
    {
        bool? isSettled;
        while ((isSettled = await TryAsync(() => leases.SettleAsync(run, outcome))) is null
            && !drain.Over.IsCancellationRequested)
        {
            await Task.Delay(Pauses.Length, CancellationToken.None);
        }

        return isSettled == true;
    }

    /// <returns>Null while the database is out of reach.</returns>
    private static async Task<bool?> TryAsync(Func<Task<bool>> write)
    {
        try
        {
            return await write();
        }
        catch (RpcException)
        {
            return null;
        }
    }

    private sealed class LatestProgress : IProgress<Progress>
    {
        private volatile Progress? value;

        public Progress? Value => value;

        public void Report(Progress value) => this.value = value;
    }
}
