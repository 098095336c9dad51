using Grpc.Net.Client;

namespace EnergyMesh.Contracts;

/// <summary>Opens channels to EnergyMesh services.</summary>
public static class MeshChannel
{
    /// <summary>The largest message or file that is accepted.</summary>
    public const int MaxMessageBytes = 64 * 1024 * 1024;

    /// <param name="address">The gRPC address of a service.</param>
    /// <param name="credential">An API key or a JWT to send with every call.</param>
    public static GrpcChannel Open(Uri address, string? credential = null)
    {
        var sockets = new SocketsHttpHandler
        {
            // A proxy from the environment cannot reach this machine's loopback.
            UseProxy = !address.IsLoopback,
            EnableMultipleHttp2Connections = true,
        };
        return GrpcChannel.ForAddress(address, new GrpcChannelOptions
        {
            MaxReceiveMessageSize = MaxMessageBytes,
            DisposeHttpClient = true,
            HttpHandler = string.IsNullOrEmpty(credential) ? sockets : new BearerHandler(credential, sockets),
        });
    }

    private sealed class BearerHandler(string credential, HttpMessageHandler inner) : DelegatingHandler(inner)
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken)
        {
            request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {credential}");
            return base.SendAsync(request, cancellationToken);
        }
    }
}
