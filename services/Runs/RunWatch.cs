using System.Runtime.CompilerServices;
using EnergyMesh.Common.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Scheduling;
using EnergyMesh.Runs.Storage;

namespace EnergyMesh.Runs;

/// <summary>Follows a run in the tables, so it does not matter which replica solves it.</summary>
internal sealed class RunWatch(RunDatabase database, RunStore store, RunsLifetime lifetime)
{
    /// <summary>
    /// The latest progress, now and after each change, until the run has ended or is gone. A slow watcher skips some,
    /// and delays no one.
    /// </summary>
    public async IAsyncEnumerable<Progress> FollowAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var news = database.Subscribe(Subjects.Watchers(id));
        using var stop = lifetime.Drained.Register(news.Wake);
        byte[]? shown = null;
        while (true)
        {
            var isLast = lifetime.Drained.IsCancellationRequested;
            var run = await database.ReadForWatchAsync(() => store.FindRowAsync(id, cancellation), cancellation);
            if (run is not { EndTime: null })
            {
                yield break;
            }

            if (isLast)
            {
                throw Drain.Refusal();
            }

            if (run.Progress is not null && (shown is null || !run.Progress.SequenceEqual(shown)))
            {
                shown = run.Progress;
                yield return Progress.Parser.ParseFrom(shown);
            }

            await news.WaitAsync(database.Beat, cancellation);
        }
    }
}
