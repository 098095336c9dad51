using EnergyMesh.Contracts;
using EnergyMesh.Control.Service.Sessions;
using EnergyMesh.Control.Service.Storage;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;

namespace EnergyMesh.Control.Service;

/// <summary>
/// Takes measurements from the topic. Replicas compete for them, so one can overtake another. It then waits a little
/// for those before it, and one that comes later still is booked afterwards.
/// </summary>
internal sealed class MeasurementSubscriber(
    SessionDatabase database, LiveSessions sessions, Stepper stepper, MeshOptions options)
    : ISubscriber<MeasurementEvent>
{
    public async Task ReceiveAsync(MeasurementEvent message, CancellationToken cancellation)
    {
        // A caller who leaves out the period is told so in the answer, but nobody reads the answer to an event.
        if (message.Measurement is not { HasPeriod: true, Period: >= 0 } measurement)
        {
            throw new InvalidInputException("measurement.period", "is missing or negative; it must be 0 or more.");
        }

        await WaitForEarlierAsync(message.SessionId, measurement, cancellation);
        await stepper.StepAsync(message.SessionId, measurement, backfills: true, cancellation);
    }

    /// <summary>The wait starts again whenever the session moves, since another replica may have a backlog.</summary>
    private async Task WaitForEarlierAsync(string id, Measurement measurement, CancellationToken cancellation)
    {
        using var changes = database.Subscribe(id);
        var missing = await sessions.CountSkippedAsync(id, measurement, cancellation);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var lastMissing = int.MaxValue;
        while (missing > 0 && !patience.IsCancellationRequested)
        {
            if (missing < lastMissing)
            {
                patience.CancelAfter(Patience(missing));
                lastMissing = missing;
            }

            Task news = changes.WaitAsync(Timeout.InfiniteTimeSpan, patience.Token);
            await news.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            missing = await sessions.CountSkippedAsync(id, measurement, cancellation);
        }
    }

    // Of several that wait behind a lost measurement, the earliest gives up first, and the others follow in order.
    private TimeSpan Patience(int missing) => TimeSpan.FromSeconds(options.Dapr.ReorderSeconds * (2 - (1.0 / missing)));
}
