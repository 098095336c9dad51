using System.Diagnostics;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EnergyMesh.Hosting;

/// <summary>Adds the headers that a call to a neighbour needs, and names the neighbour when the call fails.</summary>
internal sealed class NeighbourInterceptor(NeighbourFaults faults, bool viaSidecar) : Interceptor
{
    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(request, WithHeaders(context));
        var response = ExplainAsync(call.ResponseAsync);
        return new(response, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncServerStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(request, WithHeaders(context));
        var responses = new Reader<TResponse>(call.ResponseStream, this);
        return new(responses, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncClientStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(WithHeaders(context));
        var response = ExplainAsync(call.ResponseAsync);
        return new(
            call.RequestStream, response, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncDuplexStreamingCallContinuation<TRequest, TResponse> continuation)
    {
        var call = continuation(WithHeaders(context));
        var responses = new Reader<TResponse>(call.ResponseStream, this);
        return new(
            call.RequestStream, responses, call.ResponseHeadersAsync, call.GetStatus, call.GetTrailers, call.Dispose);
    }

    // Always a copy: Dapr's interceptor adds to the headers that it is given, and a caller may use its own again.
    private ClientInterceptorContext<TRequest, TResponse> WithHeaders<TRequest, TResponse>(
        ClientInterceptorContext<TRequest, TResponse> context)
        where TRequest : class
        where TResponse : class
    {
        Metadata headers = [.. context.Options.Headers ?? Metadata.Empty];

        // On unary calls too: it keeps any resiliency policy from cutting off a solve, or from making it again.
        if (viaSidecar)
        {
            headers.Add("dapr-stream", "true");
        }

        // HttpClient would name a span of its own as the parent, which is never exported.
        if (Activity.Current is { Recorded: true, Id: { } span })
        {
            headers.Add("traceparent", span);
        }

        return new(context.Method, context.Host, context.Options.WithHeaders(headers));
    }

    private async Task<T> ExplainAsync<T>(Task<T> answer)
    {
        try
        {
            return await answer;
        }
        catch (RpcException error) when (faults.Explain(error) is { } explained)
        {
            throw explained;
        }
    }

    private sealed class Reader<T>(IAsyncStreamReader<T> inner, NeighbourInterceptor owner) : IAsyncStreamReader<T>
    {
        public T Current => inner.Current;

        public Task<bool> MoveNext(CancellationToken cancellationToken) =>
            owner.ExplainAsync(inner.MoveNext(cancellationToken));
    }
}
