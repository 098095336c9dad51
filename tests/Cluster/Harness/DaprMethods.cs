using Dapr.AppCallback.Autogen.Grpc.v1;
using Dapr.Client.Autogen.Grpc.v1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

/// <summary>The sidecar's side of Dapr's calls. Its package has generated code only for the app's side.</summary>
internal static class DaprMethods
{
    public static Method<PublishEventRequest, Empty> PublishEvent { get; } =
        Unary<PublishEventRequest, Empty>("Dapr", nameof(PublishEvent));

    public static Method<Empty, HealthCheckResponse> HealthCheck { get; } =
        Unary<Empty, HealthCheckResponse>("AppCallbackHealthCheck", nameof(HealthCheck));

    public static Method<Empty, ListTopicSubscriptionsResponse> ListTopicSubscriptions { get; } =
        Unary<Empty, ListTopicSubscriptionsResponse>("AppCallback", nameof(ListTopicSubscriptions));

    public static Method<TopicEventRequest, TopicEventResponse> OnTopicEvent { get; } =
        Unary<TopicEventRequest, TopicEventResponse>("AppCallback", nameof(OnTopicEvent));

    public static Task<TResponse> CallAsync<TRequest, TResponse>(
        this Method<TRequest, TResponse> method, ChannelBase channel, TRequest request, Metadata headers)
        where TRequest : class
        where TResponse : class =>
        channel.CreateCallInvoker().AsyncUnaryCall(method, null, new CallOptions(headers), request).ResponseAsync;

    private static Method<TRequest, TResponse> Unary<TRequest, TResponse>(string service, string name)
        where TRequest : IMessage<TRequest>, new()
        where TResponse : IMessage<TResponse>, new() =>
        new(MethodType.Unary, $"dapr.proto.runtime.v1.{service}", name, Proto<TRequest>(), Proto<TResponse>());

    private static Marshaller<T> Proto<T>()
        where T : IMessage<T>, new() =>
        Marshallers.Create(message => message.ToByteArray(), new MessageParser<T>(() => new T()).ParseFrom);
}
