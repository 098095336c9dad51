namespace EnergyMesh.Hosting;

/// <summary>Takes the events of a topic. An event may come more than once, and out of order.</summary>
public interface ISubscriber<in TMessage>
{
    /// <remarks>A refusal or <c>NOT_FOUND</c> drops the event. After any other fault it comes again.</remarks>
    Task ReceiveAsync(TMessage message, CancellationToken cancellation);
}
