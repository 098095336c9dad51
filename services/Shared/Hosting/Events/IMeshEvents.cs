using Google.Protobuf;

namespace EnergyMesh.Hosting;

/// <summary>Publishes events: in this process, or through Dapr when there is a sidecar.</summary>
public interface IMeshEvents
{
    /// <summary>Completes once the event has been handed over, and throws if it could not be.</summary>
    Task PublishAsync(string topic, IMessage message, CancellationToken cancellation);
}
