using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace EnergyMesh.Hosting;

/// <summary>Where our own spans and metrics come from. They cost nothing while nobody listens.</summary>
public static class MeshTelemetry
{
    public const string Name = "EnergyMesh";

    /// <summary>From a control step to a long plan.</summary>
    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000],
    };

    public static ActivitySource Source { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    private static Counter<long> DroppedEvents { get; } =
        Meter.CreateCounter<long>("energymesh.events.dropped", "{event}", "Events that were given up.");

    public static Histogram<double> Duration(string name, string description) =>
        Meter.CreateHistogram(name, "s", description, tags: null, Buckets);

    public static void CountDroppedEvent(string topic) => DroppedEvents.Add(1, new TagList { { "topic", topic } });
}
