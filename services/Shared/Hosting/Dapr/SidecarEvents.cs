using System.Diagnostics;
using System.Text;
using Dapr.Client;
using EnergyMesh.Contracts;
using Google.Protobuf;

namespace EnergyMesh.Hosting;

/// <summary>Publishes through the sidecar, which wraps the message's JSON in a CloudEvent.</summary>
internal sealed class SidecarEvents(MeshOptions options) : IMeshEvents, IDisposable
{
    /// <summary>A sidecar whose broker hangs does not answer at all.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly DaprClient client = new DaprClientBuilder()
        .UseGrpcEndpoint(options.Dapr.Endpoint!.AbsoluteUri)
        .UseGrpcChannelOptions(MeshChannel.OptionsFor(options.Dapr.Endpoint))
        .UseDaprApiToken(options.Dapr.ApiToken ?? "")
        .Build();

    public async Task PublishAsync(string topic, IMessage message, CancellationToken cancellation)
    {
        var envelope = new Dictionary<string, string> { ["cloudevent.type"] = message.Descriptor.FullName };
        if (Activity.Current is { Recorded: true, Id: { } span })
        {
            envelope["cloudevent.traceparent"] = span;
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        var json = Encoding.UTF8.GetBytes(MessageJson.Format(message));
        try
        {
            await client.PublishByteEventAsync(
                options.Dapr.PubSub, topic, json, "application/json", envelope, limit.Token);
        }
        catch (Exception) when (limit.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new TimeoutException($"The sidecar took no event of {topic} within {Patience.Seconds} seconds.");
        }
    }

    public void Dispose() => client.Dispose();
}
