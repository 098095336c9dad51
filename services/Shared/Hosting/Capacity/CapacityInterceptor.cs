using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EnergyMesh.Hosting;

/// <summary>Runs each call in a slot of its lane. A process that drains takes new work only from itself.</summary>
internal sealed class CapacityInterceptor(Lanes lanes, Drain drain, Listeners listeners) : Interceptor
{
    private readonly KeyRing ownCalls = new([$"Bearer {listeners.OwnKey}"]);

    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(context, request, isStream: false, () => continuation(request, context));

    public override Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        ServerCallContext context,
        ClientStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunAsync(context, null, isStream: true, () => continuation(requestStream, context));

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        StreamAsync(context, request, () => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        StreamAsync(context, null, () => continuation(requestStream, responseStream, context));

    private Task<bool> StreamAsync(ServerCallContext context, object? request, Func<Task> work) =>
        RunAsync(context, request, isStream: true, async () =>
        {
            await work();
            return true;
        });

    private Task<T> RunAsync<T>(ServerCallContext context, object? request, bool isStream, Func<Task<T>> work)
    {
        if (lanes.For(context, request, isStream) is not { } lane)
        {
            return work();
        }

        return drain.Begun.IsCancellationRequested
            && !ownCalls.Has($"{context.GetHttpContext().Request.Headers.Authorization}")
                ? throw Drain.Refusal()
                : lane.RunAsync(work, context);
    }
}
