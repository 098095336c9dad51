using System.Collections.Concurrent;
using System.Threading.Channels;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>
/// The runs that have not ended, in order of arrival. A run is live from before it is stored until after its end is
/// stored, so a watcher who does not find it here finds its end in the store.
/// </summary>
internal sealed class RunQueue(RunStore store)
{
    private readonly ConcurrentDictionary<string, LiveRun> live = new();
    private readonly Channel<LiveRun> waiting = Channel.CreateUnbounded<LiveRun>();

    public ChannelReader<LiveRun> Waiting => waiting.Reader;

    public LiveRun? Find(string id) => live.GetValueOrDefault(id);

    public async Task RecoverAsync()
    {
        foreach (var id in await store.RecoverAsync())
        {
            Enqueue(Open(id));
        }
    }

    public async Task<Run> AddAsync(Study study)
    {
        var run = Open($"{Guid.CreateVersion7():N}");
        try
        {
            var stored = await store.AddAsync(run.Id, study);
            Enqueue(run);
            return stored;
        }
        catch
        {
            Close(run.Id);
            throw;
        }
    }

    public async Task CancelAsync(string id)
    {
        await store.EndAsync(id, Outcome.Cancelled);
        Close(id);
    }

    /// <summary>Stops the run's solver and releases its watchers.</summary>
    public void Close(string id)
    {
        if (live.TryRemove(id, out var run))
        {
            run.Close();
        }
    }

    /// <summary>Lets go of every run. They stay in the store for the next process.</summary>
    public void Stop()
    {
        waiting.Writer.TryComplete();
        foreach (var id in live.Keys)
        {
            Close(id);
        }
    }

    private LiveRun Open(string id) => live[id] = new LiveRun(id);

    private void Enqueue(LiveRun run)
    {
        if (!waiting.Writer.TryWrite(run))
        {
            Close(run.Id);
        }
    }
}
