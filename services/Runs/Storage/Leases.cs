using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Runs.Storage;

/// <summary>
/// Gives each run to one worker at a time. A worker holds the row as it was claimed, and its writes count only while no
/// later claim exists. <c>DateTime.UtcNow</c> inside a query is the database's clock, so replicas' clocks may differ.
/// </summary>
internal sealed class Leases(RunDatabase database, RunStore store)
{
    public const int MostCrashes = 4;

    private double Seconds => database.Lease.TotalSeconds;

    public Task<int> CountQueuedAsync() =>
        database.ReadAsync(context => context.Runs.CountAsync(run => run.State == RunState.Queued));

    /// <summary>Takes the oldest run of these kinds that may start now, if there is one.</summary>
    public Task<RunRow?> ClaimAsync(List<string> kinds) => database.WriteAsync(Subjects.Queue, async context =>
    {
        // A crash does not say which run caused it. So the runs that have seen one go on one at a time, and the next
        // crash counts against only one of them. Nothing at all starts beside a run on its last try.
        var worst = await context.Runs
            .Where(run => run.State == RunState.Running)
            .MaxAsync(run => (int?)run.CrashCount) ?? 0;
        var allowed = worst switch { 0 => int.MaxValue, < MostCrashes - 1 => 0, _ => -1 };
        var ready = context.Runs
            .Where(run => run.State == RunState.Queued && run.CrashCount <= allowed && kinds.Contains(run.Kind));
        while (await ready.OrderBy(run => run.Number).Select(run => run.Id).FirstOrDefaultAsync() is { } id)
        {
            // A cancellation may come between the choice and the claim.
            var count = await ready.Where(run => run.Id == id).ExecuteUpdateAsync(set => set
                .SetProperty(run => run.State, RunState.Running)
                .SetProperty(run => run.Claim, run => run.Claim + 1)
                .SetProperty(run => run.LeaseEnd, run => DateTime.UtcNow.AddSeconds(Seconds))
                .SetProperty(run => run.Detail, ""));
            if (count > 0)
            {
                return await context.Run(id).SingleOrDefaultAsync();
            }
        }

        return null;
    });

    /// <summary>Extends the lease and stores the progress. Says whether the run is still this worker's.</summary>
    public Task<bool> RenewAsync(RunRow claimed, Progress? progress) => database.WriteAsync(claimed.Id, async context =>
    {
        var bytes = progress?.ToByteArray();
        context.Announce(Subjects.Watchers(claimed.Id));
        return await Held(context, claimed).ExecuteUpdateAsync(set => set
            .SetProperty(run => run.LeaseEnd, run => DateTime.UtcNow.AddSeconds(Seconds))
            .SetProperty(run => run.Progress, bytes)) > 0;
    });

    /// <summary>Ends the run or puts it back. Says whether it was still this worker's.</summary>
    public Task<bool> SettleAsync(RunRow claimed, Outcome outcome) =>
        database.WriteAsync(claimed.Id, context => SettleAsync(context, claimed, Held(context, claimed), outcome));

    /// <summary>Takes back the runs of dead workers. In a file, no lease has to run out first.</summary>
    /// <param name="alive">The ids of the runs that this process is working on.</param>
    public async Task ReclaimAsync(ICollection<string> alive)
    {
        var crash = Outcome.Crashed("The Runs service died while it worked on this study.");
        var silent = await database.ReadAsync(context => Lost(context.Runs).ToListAsync());
        foreach (var lost in silent.Where(run => !alive.Contains(run.Id)))
        {
            await database.WriteAsync(lost.Id, context => SettleAsync(context, lost, Lost(Held(context, lost)), crash));
        }
    }

    private static IQueryable<RunRow> Held(RunsContext context, RunRow claimed) =>
        context.Run(claimed.Id).Where(run => run.State == RunState.Running && run.Claim == claimed.Claim);

    private IQueryable<RunRow> Lost(IQueryable<RunRow> runs)
    {
        var running = runs.Where(run => run.State == RunState.Running);
        return database.IsShared ? running.Where(run => run.LeaseEnd < DateTime.UtcNow) : running;
    }

    private async Task<bool> SettleAsync(RunsContext context, RunRow claimed, IQueryable<RunRow> held, Outcome outcome)
    {
        var crashes = claimed.CrashCount + (outcome.IsCrash ? 1 : 0);
        if (crashes >= MostCrashes)
        {
            var reason = $"{outcome.Detail} That makes {crashes} crashes, so the study is the likely cause.";
            outcome = Outcome.Failed(StatusCode.Aborted, reason) with { IsCrash = outcome.IsCrash };
        }

        if (outcome.State != RunState.Queued)
        {
            return await store.EndAsync(context, claimed.Id, held, outcome);
        }

        context.Announce(Subjects.Queue, Subjects.Worker(claimed.Id));
        return await held.ExecuteUpdateAsync(set => set
            .SetProperty(run => run.State, RunState.Queued)
            .SetProperty(run => run.Detail, outcome.Detail)
            .SetProperty(run => run.CrashCount, crashes)
            .SetProperty(run => run.Progress, (byte[]?)null)) > 0;
    }
}
