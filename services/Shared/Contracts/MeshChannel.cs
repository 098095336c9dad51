using Grpc.Net.Client;

namespace EnergyMesh.Contracts;

/// <summary>Opens channels to EnergyMesh services.</summary>
public static class MeshChannel
{
    /// <summary>The largest message or file that is accepted.</summary>
    public const int MaxMessageBytes = 64 * 1024 * 1024;

    public static GrpcChannel Open(Uri address) => GrpcChannel.ForAddress(address, new GrpcChannelOptions
    {
        MaxReceiveMessageSize = MaxMessageBytes,
        DisposeHttpClient = true,
        HttpHandler = new SocketsHttpHandler
        {
            // A proxy from the environment cannot reach this machine's loopback.
            UseProxy = !address.IsLoopback,
            EnableMultipleHttp2Connections = true,
        },
    });
}
