using System.Collections.Concurrent;
using System.Diagnostics;
using EnergyMesh.Contracts;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Grpc.Health.V1;

namespace EnergyMesh.Cluster.Tests;

/// <summary>
/// Forwards calls by <c>dapr-app-id</c>, as bytes. It is stricter than the sidecar in one way: it knows which calls are
/// streams, and refuses each that does not say so, where the sidecar would mistreat it only under a resiliency policy.
/// </summary>
internal sealed class DaprProxy(DaprDouble dapr, int maxBodyBytes)
{
    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    public ConcurrentQueue<Call> Calls { get; } = [];

    public void Bind(ServiceMethodProviderContext<DaprDouble> context)
    {
        var services = typeof(MeshChannel).Assembly.GetExportedTypes()
            .Select(type => type.GetProperty("Descriptor"))
            .Where(property => property?.PropertyType == typeof(ServiceDescriptor))
            .Select(property => (ServiceDescriptor)property!.GetValue(null)!)
            .Append(Health.Descriptor);
        foreach (var rpc in services.SelectMany(service => service.Methods))
        {
            var method = new Method<byte[], byte[]>(
                MethodType.DuplexStreaming, rpc.Service.FullName, rpc.Name, Bytes, Bytes);
            context.AddDuplexStreamingMethod(
                method,
                [],
                (_, requests, responses, call) => ForwardAsync(method, rpc, requests, responses, call));
        }
    }

    private static RpcException Refusal(StatusCode code, string message) => new(new Status(code, message));

    private static bool IsMarked(Metadata headers) => headers.GetValue("dapr-stream") == "true";

    /// <summary>
    /// The sidecar appends its own span to the caller's <c>traceparent</c>, so the app gets two. A trace that the
    /// sidecar begins is by default almost never sampled.
    /// </summary>
    private static string OwnSpan(Metadata headers) =>
        ActivityContext.TryParse(headers.GetValue("traceparent"), null, out var parent)
            ? $"00-{parent.TraceId}-{ActivitySpanId.CreateRandom()}-{(int)parent.TraceFlags:x2}"
            : $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-00";

    private async Task ForwardAsync(
        Method<byte[], byte[]> method,
        MethodDescriptor rpc,
        IAsyncStreamReader<byte[]> requests,
        IServerStreamWriter<byte[]> responses,
        ServerCallContext context)
    {
        var (caller, app) = (dapr.CallerOf(context), Target(context.RequestHeaders, rpc));
        var replica = app.ConnectionTo(dapr.Resolver.Pick(caller, app));
        Calls.Enqueue(new Call(caller.Id, app.Id, replica.Target, rpc.Name, IsMarked(context.RequestHeaders)));

        // As with the sidecar, the app gets the caller's API token too, before its own token.
        Metadata headers = [.. context.RequestHeaders.Where(header => header.Key != "user-agent"), .. app.Headers];
        headers.Add("traceparent", OwnSpan(context.RequestHeaders));
        using var call = replica.CreateCallInvoker().AsyncDuplexStreamingCall(
            method, null, new CallOptions(headers, context.Deadline, context.CancellationToken));
        var oversized = new TaskCompletionSource<RpcException>();
        _ = SendAsync(requests, call, oversized);
        try
        {
            await foreach (var response in call.ResponseStream.ReadAllAsync())
            {
                await responses.WriteAsync(Oversized(response) is { } refusal ? throw refusal : response);
            }
        }
        catch (Exception) when (oversized.Task.IsCompleted)
        {
            throw await oversized.Task;
        }
        catch (RpcException error) when (error.Status.DebugException is not (null or OperationCanceledException))
        {
            // The same words for a replica that was gone before the call, so that no service can rely on them.
            throw Refusal(StatusCode.Unavailable, $"error reading from server {replica.Target}: EOF");
        }
    }

    private DaprApp Target(Metadata headers, MethodDescriptor rpc)
    {
        if (headers.GetAll("dapr-app-id").ToList() is not [{ Value: var appId }])
        {
            throw Refusal(StatusCode.Unknown, "failed to proxy request: required metadata dapr-app-id not found");
        }

        if ((rpc.IsClientStreaming || rpc.IsServerStreaming) && !IsMarked(headers))
        {
            throw Refusal(StatusCode.FailedPrecondition, "a streaming call needs the header dapr-stream: true");
        }

        return dapr.Find(appId) ?? throw Refusal(StatusCode.Unknown, $"couldn't find service: {appId}");
    }

    private async Task SendAsync(
        IAsyncStreamReader<byte[]> requests,
        AsyncDuplexStreamingCall<byte[], byte[]> call,
        TaskCompletionSource<RpcException> oversized)
    {
        try
        {
            await foreach (var request in requests.ReadAllAsync())
            {
                if (Oversized(request) is { } refusal)
                {
                    oversized.SetResult(refusal);
                    call.Dispose();
                    return;
                }

                await call.RequestStream.WriteAsync(request);
            }

            await call.RequestStream.CompleteAsync();
        }
        catch (Exception error) when (
            error is RpcException or IOException or InvalidOperationException or OperationCanceledException)
        {
            // One side has ended the call, and the responses say why.
        }
    }

    private RpcException? Oversized(byte[] message) => message.Length <= maxBodyBytes
        ? null
        : Refusal(
            StatusCode.ResourceExhausted,
            $"grpc: received message larger than max ({message.Length} vs. {maxBodyBytes})");

    public sealed record Call(string Caller, string AppId, string Replica, string Method, bool IsMarkedAsStream);
}
