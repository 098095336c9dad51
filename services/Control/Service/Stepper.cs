using System.Diagnostics;
using System.Diagnostics.Metrics;
using EnergyMesh.Control.Service.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;

namespace EnergyMesh.Control.Service;

/// <summary>Takes measurements, from calls and from events alike, and times the answers.</summary>
internal sealed class Stepper(LiveSessions sessions)
{
    private static readonly Histogram<double> Latency = MeshTelemetry.Duration(
        "energymesh.control.step.duration", "The time from a measurement to its stored set-point.");

    public async Task<SetPoint> StepAsync(
        string id, Measurement? measurement, bool backfills, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var setPoint = await sessions.StepAsync(id, measurement, backfills, cancellation);
        Latency.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
        return setPoint;
    }
}
