using EnergyMesh.Runs.V1;
using EnergyMesh.Storage;
using Google.Protobuf;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Runs.Storage;

/// <summary>
/// Reads runs, and ends, renames and deletes them. Every change of state is one conditional update, so when a result
/// races a cancellation the first one stands.
/// </summary>
internal sealed class RunStore(RunDatabase database)
{
    public Task<RunRow?> FindRowAsync(string id, CancellationToken cancellation) =>
        database.ReadAsync(context => context.Run(id).SingleOrDefaultAsync(cancellation));

    public async Task<Run?> FindAsync(string id, CancellationToken cancellation)
    {
        var found = await database.ReadAsync(context => context.Run(id)
            .Join(context.RunBodies, row => row.Id, body => body.RunId, (row, body) => new { row, body })
            .SingleOrDefaultAsync(cancellation));
        if (found is null)
        {
            return null;
        }

        var run = found.row.ToRun();
        run.Study = Study.Parser.ParseFrom(found.body.Study);
        run.Result = found.body.Result is { } result ? StudyResult.Parser.ParseFrom(result) : null;
        return run;
    }

    public async Task<ListRunsResponse> ListAsync(Page page, CancellationToken cancellation)
    {
        var rows = await database.ReadAsync(context => context.Runs
            .Where(run => run.Number < page.Before)
            .OrderByDescending(run => run.Number)
            .Take(page.Size + 1)
            .ToListAsync(cancellation));
        return new ListRunsResponse
        {
            Runs = { rows.Take(page.Size).Select(row => row.ToRun()) },
            NextPageToken = page.NextToken([.. rows.Select(row => row.Number)]),
        };
    }

    public Task<Run?> RenameAsync(string id, string name) => database.WriteAsync(id, async context =>
    {
        await context.Run(id).ExecuteUpdateAsync(set => set.SetProperty(run => run.Name, name));
        return (await context.Run(id).SingleOrDefaultAsync())?.ToRun();
    });

    public Task CancelAsync(string id) =>
        database.WriteAsync(id, context => EndAsync(context, id, context.Run(id), Outcome.Cancelled));

    /// <summary>Says whether there was such a run.</summary>
    public Task<bool> DeleteAsync(string id) => database.WriteAsync(id, async context =>
    {
        await EndAsync(context, id, context.Run(id), Outcome.Cancelled);
        return await context.Run(id).ExecuteDeleteAsync() > 0;
    });

    /// <summary>Within a write, ends the run if the query finds it and it has not ended. Says whether it did.</summary>
    public async Task<bool> EndAsync(RunsContext context, string id, IQueryable<RunRow> query, Outcome outcome)
    {
        var (now, crashes) = (DateTimeOffset.UtcNow, outcome.IsCrash ? 1 : 0);
        var count = await query.Where(run => run.EndTime == null).ExecuteUpdateAsync(set => set
            .SetProperty(run => run.State, outcome.State)
            .SetProperty(run => run.EndTime, now)
            .SetProperty(run => run.Termination, outcome.Termination)
            .SetProperty(run => run.Detail, outcome.Detail)
            .SetProperty(run => run.ErrorCode, outcome.ErrorCode)
            .SetProperty(run => run.CrashCount, run => run.CrashCount + crashes)
            .SetProperty(run => run.Progress, (byte[]?)null));
        if (count == 0)
        {
            return false;
        }

        if (outcome.Result is not null)
        {
            await context.RunBodies
                .Where(body => body.RunId == id)
                .ExecuteUpdateAsync(set => set.SetProperty(body => body.Result, outcome.Result));
        }

        var ended = await context.Run(id).SingleOrDefaultAsync();
        context.Add(new NoticeRow
        {
            Replica = database.Replica,
            TraceParent = ended!.TraceParent,
            Run = ended.ToRun().ToByteArray(),
        });
        context.Announce(Subjects.Watchers(id), Subjects.Worker(id), Subjects.Publisher(database.Replica));

        // The end of a run that has seen a crash lets others start.
        if (ended.CrashCount > 0)
        {
            context.Announce(Subjects.Queue);
        }

        return true;
    }
}
