using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EnergyMesh.Hosting;

/// <summary>
/// Sends an empty message before the work on a call begins, if the caller asks for that. Through a sidecar, a replica
/// that dies during a call looks like one that was gone before it, and only this receipt tells the two apart. Headers
/// would not do, since the sidecar holds them back until the first message.
/// </summary>
internal sealed class Receipts : Interceptor
{
    /// <summary>The caller must read the answer as a stream, also that of a unary call.</summary>
    public const string Header = "energymesh-receipt";

    /// <summary>gRPC's frame for a message of length zero, which parses as a message of any type.</summary>
    private static readonly byte[] EmptyMessage = new byte[5];

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        await SendAsync(context);
        return await continuation(request, context);
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await SendAsync(context);
        await continuation(request, responseStream, context);
    }

    private static async ValueTask SendAsync(ServerCallContext context)
    {
        var http = context.GetHttpContext();
        if (http.Request.Headers.ContainsKey(Header)
            && http.Request.ContentType?.StartsWith("application/grpc", StringComparison.Ordinal) == true)
        {
            await http.Response.BodyWriter.WriteAsync(EmptyMessage, context.CancellationToken);
        }
    }
}
