using Dapr.AppCallback.Autogen.Grpc.v1;
using EnergyMesh.Contracts;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Logging;
using static Dapr.AppCallback.Autogen.Grpc.v1.TopicEventResponse.Types;

namespace EnergyMesh.Hosting;

/// <summary>Takes events from the sidecar. One that can never succeed is dropped; any other comes again.</summary>
internal sealed partial class SidecarDeliveries(
    Subscriptions subscriptions, MeshOptions options, ILogger<SidecarDeliveries> logger) : AppCallback.AppCallbackBase
{
    public override Task<ListTopicSubscriptionsResponse> ListTopicSubscriptions(
        Empty request, ServerCallContext context)
    {
        var wanted = subscriptions.Topics
            .Select(topic => new TopicSubscription { PubsubName = options.Dapr.PubSub, Topic = topic });
        return Task.FromResult(new ListTopicSubscriptionsResponse { Subscriptions = { wanted } });
    }

    public override Task<ListInputBindingsResponse> ListInputBindings(Empty request, ServerCallContext context) =>
        Task.FromResult(new ListInputBindingsResponse());

    public override async Task<TopicEventResponse> OnTopicEvent(TopicEventRequest request, ServerCallContext context)
    {
        var (topic, id) = (Violations.Excerpt(request.Topic), Violations.Excerpt(request.Id));
        try
        {
            await subscriptions.DeliverAsync(request.Topic, request.Data.Memory, context.CancellationToken);
            return new() { Status = TopicEventResponseStatus.Success };
        }
        catch (Exception error) when (
            error is InvalidInputException or RpcException { StatusCode: StatusCode.NotFound })
        {
            LogDrop(id, topic, (error as RpcException)?.Status.Detail ?? error.Message);
            MeshTelemetry.CountDroppedEvent(request.Topic);
            return new() { Status = TopicEventResponseStatus.Drop };
        }
        catch (Exception error) when (!context.CancellationToken.IsCancellationRequested)
        {
            LogRetry(error, id, topic);
            return new() { Status = TopicEventResponseStatus.Retry };
        }
    }

    [LoggerMessage(LogLevel.Warning, "Event {Id} of {Topic} is dropped. {Reason}")]
    private partial void LogDrop(string id, string topic, string reason);

    [LoggerMessage(LogLevel.Warning, "Event {Id} of {Topic} failed, and is asked for again.")]
    private partial void LogRetry(Exception error, string id, string topic);
}
