using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.Service.Storage;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using Microsoft.Extensions.Caching.Memory;

namespace EnergyMesh.Control.Service.Sessions;

/// <summary>
/// Keeps the controllers of the sessions in use. The store has all that is needed to build one again, so any may be
/// dropped at any time.
/// </summary>
internal sealed class SessionCache : IDisposable
{
    private const long MaxBytes = 512 << 20;
    private const int BytesPerDecision = 1024;

    private static readonly TimeSpan Idle = TimeSpan.FromHours(2);

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = MaxBytes });

    /// <summary>Builds a controller, and takes what that allocates as a bound on what it keeps.</summary>
    public static Entry Build(SessionSetup setup, IReadOnlyList<Scenario> scenarios)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var session = new ControlSession(new PlantOperator(setup, scenarios), []);
        var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        var inputs = setup.CalculateSize() + scenarios.Sum(scenario => scenario.CalculateSize());
        return new Entry(session, bytes + inputs + (BytesPerDecision * setup.EngagementKw.Count));
    }

    public Entry? Find(string id) => cache.Get<Entry>(id);

    public void Keep(string id, Entry entry)
    {
        // A full cache declines the new entry, and must not be left with the old one.
        Drop(id);
        cache.Set(id, entry, new MemoryCacheEntryOptions { Size = entry.Bytes, SlidingExpiration = Idle });
    }

    public void Drop(string id) => cache.Remove(id);

    public void Dispose() => cache.Dispose();

    internal sealed record Entry(ControlSession Session, long Bytes)
    {
        /// <summary>The stored state that this is at least as new as.</summary>
        public Revision Revision { get; init; } = new(0, 0);

        public Entry At(Revision revision, IReadOnlyList<Decision> decisions) =>
            this with { Revision = revision, Session = Session with { Decisions = decisions } };
    }
}
