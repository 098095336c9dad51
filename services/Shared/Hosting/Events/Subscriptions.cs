using System.Text;
using EnergyMesh.Contracts;
using Google.Protobuf;

namespace EnergyMesh.Hosting;

/// <summary>The subscribers in this process. Without a sidecar, publishing is a call to them.</summary>
internal sealed class Subscriptions(IEnumerable<Subscriptions.Entry> entries, IServiceProvider services) : IMeshEvents
{
    private readonly ILookup<string, Entry> byTopic = entries.ToLookup(entry => entry.Topic);

    public IEnumerable<string> Topics => byTopic.Select(topic => topic.Key);

    public Task PublishAsync(string topic, IMessage message, CancellationToken cancellation) => byTopic.Contains(topic)
        ? DeliverAsync(topic, Encoding.UTF8.GetBytes(MessageJson.Format(message)), cancellation)
        : Task.CompletedTask;

    public async Task DeliverAsync(string topic, ReadOnlyMemory<byte> json, CancellationToken cancellation)
    {
        foreach (var entry in byTopic[topic])
        {
            await entry.ReceiveAsync(services, json, cancellation);
        }
    }

    public sealed record Entry(
        string Topic, Func<IServiceProvider, ReadOnlyMemory<byte>, CancellationToken, Task> ReceiveAsync);
}
