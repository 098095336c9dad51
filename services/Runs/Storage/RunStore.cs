using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using EnergyMesh.Storage;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Runs.Storage;

/// <summary>
/// Reads and writes runs. Every change of state is one conditional update, so when a result races a cancellation the
/// first one stands. Writes take no token: a caller who leaves must not leave it unknown whether they happened.
/// </summary>
internal sealed class RunStore(RunDatabase database)
{
    private const int MostCrashes = 3;

    public async Task<Run> AddAsync(string id, Study study)
    {
        var row = new RunRow
        {
            Id = id,
            Name = study.Name,
            Kind = Envelope.KindOf(study),
            State = RunState.Queued,
            CreateTime = DateTimeOffset.UtcNow,
            Study = study.ToByteArray(),
        };
        await using var context = database.Connect();
        context.Runs.Add(row);
        await context.SaveChangesAsync();
        return row.ToRun();
    }

    public async Task<Run?> FindAsync(string id, CancellationToken cancellation)
    {
        await using var context = database.Connect();
        return (await context.Runs.SingleOrDefaultAsync(run => run.Id == id, cancellation))?.ToRun();
    }

    public async Task<ListRunsResponse> ListAsync(Page page, CancellationToken cancellation)
    {
        await using var context = database.Connect();
        var rows = await context.Runs
            .Where(run => run.Number < page.Before)
            .OrderByDescending(run => run.Number)
            .Take(page.Size + 1)
            .Select(run => new RunRow
            {
                Number = run.Number,
                Id = run.Id,
                Name = run.Name,
                Kind = run.Kind,
                State = run.State,
                CreateTime = run.CreateTime,
                EndTime = run.EndTime,
                Termination = run.Termination,
                Detail = run.Detail,
                ErrorCode = run.ErrorCode,
            })
            .ToListAsync(cancellation);
        return new ListRunsResponse
        {
            Runs = { rows.Take(page.Size).Select(row => row.ToRun()) },
            NextPageToken = page.NextToken([.. rows.Select(row => row.Number)]),
        };
    }

    /// <summary>Changes the state of a run that is in the expected one, and says whether it was.</summary>
    public async Task<bool> MoveAsync(string id, RunState from, RunState to)
    {
        await using var context = database.Connect();
        return await context.Runs
            .Where(run => run.Id == id && run.State == from)
            .ExecuteUpdateAsync(set => set.SetProperty(run => run.State, to)) > 0;
    }

    /// <summary>Ends a run, unless it has ended already.</summary>
    public async Task EndAsync(string id, Outcome outcome)
    {
        await using var context = database.Connect();
        await EndAsync(context.Runs.Where(run => run.Id == id), outcome);
    }

    /// <summary>Queues what the last process left unfinished, and returns the ids of the queue, oldest first.</summary>
    public async Task<List<string>> RecoverAsync()
    {
        await using var context = database.Connect();

        // An orderly stop puts its runs back in the queue, so one that is still running has seen its process die.
        // It may have been the cause, and must not take the service down at every start.
        await context.Runs.Where(run => run.State == RunState.Running).ExecuteUpdateAsync(set => set
            .SetProperty(run => run.State, RunState.Queued)
            .SetProperty(run => run.CrashCount, run => run.CrashCount + 1));
        await EndAsync(
            context.Runs.Where(run => run.CrashCount >= MostCrashes),
            Outcome.Failed(StatusCode.Aborted, $"The server died {MostCrashes} times while solving this study."));
        return await context.Runs
            .Where(run => run.State == RunState.Queued)
            .OrderBy(run => run.Number)
            .Select(run => run.Id)
            .ToListAsync();
    }

    private static Task<int> EndAsync(IQueryable<RunRow> runs, Outcome outcome) =>
        runs.Where(run => run.EndTime == null).ExecuteUpdateAsync(set => set
            .SetProperty(run => run.State, outcome.State)
            .SetProperty(run => run.EndTime, DateTimeOffset.UtcNow)
            .SetProperty(run => run.Termination, outcome.Termination)
            .SetProperty(run => run.Detail, outcome.Detail)
            .SetProperty(run => run.ErrorCode, outcome.ErrorCode)
            .SetProperty(run => run.Result, outcome.Result));
}
