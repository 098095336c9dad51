using System.Diagnostics;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>Publishes the end of each run at least once: a notice is deleted only after it was handed over.</summary>
internal sealed partial class Publisher(RunDatabase database, IMeshEvents events, ILogger<Publisher> logger)
{
    private const int BatchSize = 100;

    private readonly Stopwatch sinceLook = Stopwatch.StartNew();

    // The notices of other replicas that are still there a lease after they were seen have been left behind.
    private long leftBehind = database.IsShared ? 0 : long.MaxValue;
    private long seen;

    /// <param name="last">Asks for one last round.</param>
    /// <param name="cancellation">Stops at once.</param>
    public async Task RunAsync(CancellationToken last, CancellationToken cancellation)
    {
        using var news = database.Subscribe(Subjects.Publisher(database.Replica));
        var (isLast, isFailing) = (false, false);
        while (!isLast)
        {
            isLast = last.IsCancellationRequested;
            try
            {
                await LookForOrphansAsync(cancellation);
                while (await PublishBatchAsync(cancellation) == BatchSize)
                {
                    cancellation.ThrowIfCancellationRequested();
                }

                isFailing = false;
            }
            catch (Exception error)
            {
                if (!isFailing && !cancellation.IsCancellationRequested)
                {
                    LogDelay(error.Message);
                }

                isFailing = true;
            }

            Task waiting = news.WaitAsync(isFailing ? Pauses.Length : database.Beat, last);
            await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task LookForOrphansAsync(CancellationToken cancellation)
    {
        if (database.IsShared && sinceLook.Elapsed > database.Lease)
        {
            var newest = await database.ReadAsync(
                context => context.RunNotices.MaxAsync(notice => (long?)notice.Number, cancellation));
            (leftBehind, seen) = (seen, newest ?? 0);
            sinceLook.Restart();
        }
    }

    private async Task<int> PublishBatchAsync(CancellationToken cancellation)
    {
        var (replica, horizon) = (database.Replica, leftBehind);
        var notices = await database.ReadAsync(context => context.RunNotices
            .Where(notice => notice.Replica == replica || notice.Number <= horizon)
            .OrderBy(notice => notice.Number)
            .Take(BatchSize)
            .ToListAsync(cancellation));
        foreach (var notice in notices)
        {
            using var activity = MeshTelemetry.Source.StartActivity(
                "run finished", ActivityKind.Internal, notice.TraceParent);
            await events.PublishAsync(Topics.FinishedRuns, Run.Parser.ParseFrom(notice.Run), cancellation);
            await database.WriteAsync(replica, context => context.RunNotices
                .Where(row => row.Number == notice.Number)
                .ExecuteDeleteAsync(CancellationToken.None));
        }

        return notices.Count;
    }

    [LoggerMessage(LogLevel.Warning, "Finished runs cannot be published now, and will be later. {Cause}")]
    private partial void LogDelay(string cause);
}
