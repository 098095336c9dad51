using System.Collections.Concurrent;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EnergyMesh.Hosting;

/// <summary>Makes each unary or server-streaming call as a <see cref="RemoteCall{TResponse}"/>.</summary>
/// <param name="route">Leads to the other process.</param>
/// <param name="retries">Whether a call that fails may be made again.</param>
/// <param name="faults">Knows the failures of this neighbour.</param>
internal sealed class RemoteCallInterceptor(CallInvoker route, bool retries, NeighbourFaults faults) : Interceptor
{
    /// <summary>These may have done their work before the connection broke, and must not do it twice.</summary>
    private static readonly HashSet<string> NotIdempotent = ["CreateRun", "DeleteRun", "OpenSession", "TrainForecast"];

    /// <summary>A channel keeps every method object that it has seen, so each is made only once.</summary>
    private static readonly ConcurrentDictionary<IMethod, IMethod> StreamingMethods = new();

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        var call = Open(request, context);
        var response = ReadAnswerAsync(call);
        return new(response, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncServerStreamingCallContinuation<TRequest, TResponse> continuation) => Open(request, context);

    private static Method<TRequest, TResponse> AsStreaming<TRequest, TResponse>(Method<TRequest, TResponse> method) =>
        (Method<TRequest, TResponse>)StreamingMethods.GetOrAdd(method, _ => new Method<TRequest, TResponse>(
            MethodType.ServerStreaming,
            method.ServiceName,
            method.Name,
            method.RequestMarshaller,
            method.ResponseMarshaller));

    // An empty answer from a service that sends no receipt is taken for one, and so leaves no message.
    private static async Task<TResponse> ReadAnswerAsync<TResponse>(AsyncServerStreamingCall<TResponse> call)
        where TResponse : class =>
        await call.ResponseStream.ReadAllAsync().LastOrDefaultAsync() ?? Activator.CreateInstance<TResponse>();

    private AsyncServerStreamingCall<TResponse> Open<TRequest, TResponse>(
        TRequest request, ClientInterceptorContext<TRequest, TResponse> context)
        where TRequest : class
        where TResponse : class
    {
        var call = new RemoteCall<TResponse>(Try, retries && !NotIdempotent.Contains(context.Method.Name), faults);
        return new(
            call,
            _ => call.LatestTry.ResponseHeadersAsync,
            _ => call.LatestTry.GetStatus(),
            _ => call.LatestTry.GetTrailers(),
            _ => call.Dispose(),
            call);

        // Each try has its own headers, since Dapr's interceptor adds to those that it is given.
        AsyncServerStreamingCall<TResponse> Try() => route.AsyncServerStreamingCall(
            AsStreaming(context.Method),
            context.Host,
            context.Options.WithHeaders([.. context.Options.Headers ?? Metadata.Empty, new(Receipts.Header, "true")]),
            request);
    }
}
