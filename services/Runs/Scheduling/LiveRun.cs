using System.Runtime.CompilerServices;
using EnergyMesh.Common.V1;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>A run that is queued or being solved: its latest progress, and the signal that it is over.</summary>
internal sealed class LiveRun(string id) : IProgress<Progress>
{
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Update latest = new(null);

    public string Id => id;

    /// <summary>Completes when this process has nothing more to do for the run.</summary>
    public Task Closed => closed.Task;

    public void Close() => closed.TrySetResult();

    public void Report(Progress value) => Interlocked.Exchange(ref latest, new Update(value)).Replaced.SetResult();

    /// <summary>The latest progress, now and after each change. A slow watcher skips some, and delays no one.</summary>
    public async IAsyncEnumerable<Progress> WatchAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (!Closed.IsCompleted)
        {
            var update = Volatile.Read(ref latest);
            if (update.Progress is not null)
            {
                yield return update.Progress;
            }

            await Task.WhenAny(update.Replaced.Task, Closed).WaitAsync(cancellation);
        }
    }

    private sealed record Update(Progress? Progress)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
