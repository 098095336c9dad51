using Grpc.Net.Client;

namespace EnergyMesh.Contracts;

/// <summary>Opens channels to EnergyMesh services.</summary>
public static class MeshChannel
{
    /// <summary>The largest message or file that is accepted.</summary>
    public const int MaxMessageBytes = 64 * 1024 * 1024;

    /// <param name="address">The gRPC address of a service.</param>
    /// <param name="credential">An API key or a JWT to send with every call.</param>
    public static GrpcChannel Open(Uri address, string? credential = null) =>
        GrpcChannel.ForAddress(address, OptionsFor(address, credential));

    /// <summary>What <see cref="Open"/> uses, for a caller who wants to add to it.</summary>
    public static GrpcChannelOptions OptionsFor(Uri address, string? credential = null)
    {
        var sockets = new SocketsHttpHandler
        {
            // A proxy from the environment cannot reach this machine's loopback.
            UseProxy = !address.IsLoopback,
            EnableMultipleHttp2Connections = true,

            // Another machine can vanish without closing its connections. A sidecar, on loopback, forbids such pings.
            KeepAlivePingDelay = address.IsLoopback ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(20),
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
        };
        return new GrpcChannelOptions
        {
            MaxReceiveMessageSize = MaxMessageBytes,

            // By default, a server that has been away for a while is looked for only every two minutes.
            InitialReconnectBackoff = TimeSpan.FromSeconds(0.1),
            MaxReconnectBackoff = TimeSpan.FromSeconds(1),
            DisposeHttpClient = true,
            HttpHandler = string.IsNullOrEmpty(credential) ? sockets : new BearerHandler(credential, sockets),
        };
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
