using System.Diagnostics;
using System.Diagnostics.Metrics;
using EnergyMesh.Contracts;
using EnergyMesh.Control.Service.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;

namespace EnergyMesh.Control.Service;

/// <summary>Takes measurements, from calls and from events alike, and times the answers.</summary>
internal sealed class Stepper(LiveSessions sessions) : ISubscriber<MeasurementEvent>
{
    private static readonly Histogram<double> Latency = MeshTelemetry.Duration(
        "energymesh.control.step.duration", "The time from a measurement to its stored set-point.");

    public async Task<SetPoint> StepAsync(string id, Measurement? measurement, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var setPoint = await sessions.StepAsync(id, measurement, cancellation);
        Latency.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
        return setPoint;
    }

    // A caller who leaves out the period is told so in the answer, but nobody reads the answer to an event.
    public async Task ReceiveAsync(MeasurementEvent message, CancellationToken cancellation)
    {
        if (message.Measurement is not { HasPeriod: true, Period: >= 0 })
        {
            throw new InvalidInputException("measurement.period", "is missing or negative; it must be 0 or more.");
        }

        await StepAsync(message.SessionId, message.Measurement, cancellation);
    }
}
