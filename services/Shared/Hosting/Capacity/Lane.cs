using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Threading.RateLimiting;
using Grpc.Core;

namespace EnergyMesh.Hosting;

/// <summary>The slots and the queue for one sort of call to one service.</summary>
internal sealed class Lane(string service, string name, CapacityOptions capacity) : IDisposable
{
    private static readonly UpDownCounter<int> Waiting =
        MeshTelemetry.Meter.CreateUpDownCounter<int>("energymesh.queue.depth", "{call}", "Calls that wait for a slot.");

    private static readonly UpDownCounter<int> Working =
        MeshTelemetry.Meter.CreateUpDownCounter<int>("energymesh.solve.active", "{call}", "Calls that hold a slot.");

    private static readonly Counter<long> Refused =
        MeshTelemetry.Meter.CreateCounter<long>("energymesh.queue.refused", "{call}", "Calls that met a full queue.");

    private static readonly Histogram<double> Duration =
        MeshTelemetry.Duration("energymesh.solve.duration", "How long a call held its slot.");

    private readonly KeyValuePair<string, object?>[] tags = [new("service", service), new("lane", name)];

    private readonly ConcurrencyLimiter slots = new(new()
    {
        PermitLimit = capacity.Solves,
        QueueLimit = capacity.Queue,
        QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
    });

    public bool IsIdle => slots.IdleDuration is not null;

    /// <exception cref="RpcException">The queue is full.</exception>
    public async Task<T> RunAsync<T>(Func<Task<T>> work, ServerCallContext context)
    {
        using var slot = await TakeAsync(context.CancellationToken);
        var start = Stopwatch.GetTimestamp();
        Working.Add(1, tags);
        try
        {
            return await work();
        }
        finally
        {
            Working.Add(-1, tags);
            var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            Duration.Record(seconds, tags[0], tags[1], new("method", context.Method));
        }
    }

    public void Dispose() => slots.Dispose();

    private async ValueTask<RateLimitLease> TakeAsync(CancellationToken cancellation)
    {
        // So that a queue which has never been used shows as empty, and not as unknown.
        Waiting.Add(0, tags);
        var taking = slots.AcquireAsync(1, cancellation);
        var slot = taking.IsCompleted ? await taking : await WaitAsync(taking);
        if (!slot.IsAcquired)
        {
            Refused.Add(1, tags);
            throw TryLater.Because(
                StatusCode.ResourceExhausted,
                $"The {service} service is full, with {capacity.Solves} at work and {capacity.Queue} waiting. "
                    + "Try again later.");
        }

        return slot;
    }

    private async Task<RateLimitLease> WaitAsync(ValueTask<RateLimitLease> taking)
    {
        using var span = MeshTelemetry.Source.StartActivity("wait for a slot");
        Waiting.Add(1, tags);
        try
        {
            return await taking;
        }
        finally
        {
            Waiting.Add(-1, tags);
        }
    }
}
