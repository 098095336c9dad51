using System.Collections.Concurrent;
using Dapr.AppCallback.Autogen.Grpc.v1;
using Dapr.Client.Autogen.Grpc.v1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using static Dapr.AppCallback.Autogen.Grpc.v1.TopicEventResponse.Types;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Pub/sub. An event goes to one replica of each subscribed app, until one takes or drops it.</summary>
internal sealed class DaprBroker(IEnumerable<DaprApp> apps) : IDisposable
{
    public const string Name = "pubsub";

    private readonly CancellationTokenSource stop = new();
    private int refusedCount;

    public enum Condition
    {
        Up,
        Down,
        Hanging,
    }

    public Condition State { get; set; }

    /// <summary>The events that came while the broker was down or hanging.</summary>
    public int RefusedCount => refusedCount;

    public ConcurrentQueue<TopicEventRequest> Events { get; } = [];

    public ConcurrentQueue<Delivery> Deliveries { get; } = [];

    /// <summary>Publishes as another system would, and waits until every subscriber is done with the event.</summary>
    public async Task<TopicEventRequest> PublishAsync(string topic, string json)
    {
        var envelope = Wrap(
            "client",
            new()
            {
                PubsubName = Name,
                Topic = topic,
                Data = ByteString.CopyFromUtf8(json),
                DataContentType = "application/json",
            });
        await DeliverAsync(envelope);
        return envelope;
    }

    /// <summary>Delivers an event. A broker does so again when an acknowledgement has been lost.</summary>
    public Task DeliverAsync(TopicEventRequest envelope) => Task.WhenAll(apps
        .Where(app => app.Subscriptions.Any(wanted => (wanted.PubsubName, wanted.Topic) == (Name, envelope.Topic)))
        .Select(app => DeliverAsync(app, envelope)));

    public async Task<Empty> TakeAsync(string source, PublishEventRequest request, CancellationToken cancellation)
    {
        if (request.PubsubName != Name)
        {
            throw new RpcException(new Status(StatusCode.InvalidArgument, $"pubsub {request.PubsubName} is not found"));
        }

        if (State != Condition.Up)
        {
            Interlocked.Increment(ref refusedCount);
            while (State == Condition.Hanging)
            {
                await Task.Delay(20, cancellation);
            }

            throw new RpcException(new Status(StatusCode.Internal, $"error when publishing to topic {request.Topic}"));
        }

        _ = DeliverAsync(Wrap(source, request));
        return new Empty();
    }

    public void Dispose() => stop.Cancel();

    private TopicEventRequest Wrap(string source, PublishEventRequest request)
    {
        var envelope = new TopicEventRequest
        {
            SpecVersion = "1.0",
            Id = $"{Guid.NewGuid()}",
            Source = source,
            Type = request.Metadata.GetValueOrDefault("cloudevent.type", "com.dapr.event.sent"),
            PubsubName = request.PubsubName,
            Topic = request.Topic,
            DataContentType = request.DataContentType,
            Data = request.Data,
            Extensions = new Struct
            {
                Fields =
                {
                    ["traceparent"] = Value.ForString(request.Metadata.GetValueOrDefault("cloudevent.traceparent", "")),
                },
            },
        };
        Events.Enqueue(envelope);
        return envelope;
    }

    private async Task DeliverAsync(DaprApp app, TopicEventRequest envelope)
    {
        while (await TryDeliverAsync(app, envelope) == TopicEventResponseStatus.Retry)
        {
            await Task.Delay(50, stop.Token);
        }
    }

    private async Task<TopicEventResponseStatus> TryDeliverAsync(DaprApp app, TopicEventRequest envelope)
    {
        try
        {
            var replica = app.NextConsumer();
            var answer = await DaprMethods.OnTopicEvent.CallAsync(replica, envelope, app.Headers);
            Deliveries.Enqueue(new Delivery(envelope.Id, replica.Target, answer.Status));
            return answer.Status;
        }
        catch (RpcException error)
        {
            return error.StatusCode == StatusCode.Unimplemented
                ? TopicEventResponseStatus.Drop
                : TopicEventResponseStatus.Retry;
        }
    }

    public sealed record Delivery(string EventId, string Replica, TopicEventResponseStatus Status);
}
