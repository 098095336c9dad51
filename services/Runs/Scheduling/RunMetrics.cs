using System.Diagnostics.Metrics;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Runs.Scheduling;

/// <summary>The depth of the queue, and how long runs wait and take.</summary>
internal sealed class RunMetrics
{
    private static readonly Histogram<double> Duration =
        MeshTelemetry.Duration("energymesh.runs.duration", "The time of one try at a run.");

    private static readonly Histogram<double> Wait =
        MeshTelemetry.Duration("energymesh.runs.wait", "The time from a run's creation to its last try.");

    // A meter of the host's own, so that the gauge ends with the host.
    public RunMetrics(IMeterFactory meters) => meters.Create(MeshTelemetry.Name)
        .CreateObservableGauge("energymesh.runs.queued", () => Queued, "{run}", "Runs that wait for a worker.");

    /// <summary>The queue of all replicas, when this one last looked.</summary>
    public int Queued { get; set; }

    public static void Record(RunRow run, Outcome outcome, TimeSpan elapsed)
    {
        var end = outcome switch
        {
            { IsCrash: true } => "crashed",
            { State: RunState.Queued } => "postponed",
            _ => $"{outcome.State}".ToLowerInvariant(),
        };
        var kind = KeyValuePair.Create<string, object?>("kind", run.Kind);
        Duration.Record(elapsed.TotalSeconds, kind, new("outcome", end));
        if (outcome.State != RunState.Queued)
        {
            Wait.Record(Math.Max(0, (DateTimeOffset.UtcNow - elapsed - run.CreateTime).TotalSeconds), kind);
        }
    }
}
