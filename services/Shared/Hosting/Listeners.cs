using System.Net;
using System.Security.Cryptography;
using EnergyMesh.Contracts;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EnergyMesh.Hosting;

/// <summary>The ports of this process. A port of 0 gets its number when the server starts, so ask after that.</summary>
internal sealed class Listeners(MeshOptions options)
{
    /// <summary>
    /// A sidecar sends all calls and events over one connection, so this is the limit of the whole process. Past it a
    /// call waits, and a watch can last all day. Kestrel's default of 100 is therefore far too low.
    /// </summary>
    private const int MostStreamsPerConnection = 100_000;

    private readonly HttpsConnectionAdapterOptions? tls = options.Tls.Load();
    private ListenOptions? grpc;
    private ListenOptions? http;
    private ListenOptions? own;

    /// <summary>What this process sends when it calls itself. It never leaves the process's own connections.</summary>
    public string OwnKey { get; } = RandomNumberGenerator.GetHexString(64);

    /// <summary>Where this process calls itself: plain text on loopback, whatever others use.</summary>
    public Uri OwnAddress => AddressOf(own, isSecure: false);

    public Uri GrpcAddress => AddressOf(grpc, tls is not null);

    public Uri? HttpAddress => http is null ? null : AddressOf(http, tls is not null);

    // Without TLS there is no protocol negotiation, so gRPC needs a port of its own.
    public void Open(KestrelServerOptions kestrel)
    {
        kestrel.Limits.MaxRequestBodySize = MeshChannel.MaxMessageBytes + 1024;
        kestrel.Limits.Http2.MaxStreamsPerConnection = MostStreamsPerConnection;

        // By default, two streams whose requests are not being read would use up the window that all streams share.
        kestrel.Limits.Http2.InitialConnectionWindowSize = MeshChannel.MaxMessageBytes;
        var address = IPAddress.Parse(options.Address);
        grpc = Listen(kestrel, new(address, options.GrpcPort), HttpProtocols.Http2, tls);
        if (options.HttpPort is { } port)
        {
            http = Listen(kestrel, new(address, port), HttpProtocols.Http1, tls);
        }

        own = options.IsLoopback && tls is null
            ? grpc
            : Listen(kestrel, new(IPAddress.Loopback, 0), HttpProtocols.Http2, null);
    }

    private static ListenOptions Listen(
        KestrelServerOptions kestrel, IPEndPoint endpoint, HttpProtocols protocols, HttpsConnectionAdapterOptions? tls)
    {
        ListenOptions opened = null!;
        kestrel.Listen(endpoint, listener =>
        {
            opened = listener;
            listener.Protocols = protocols;
            if (tls is not null)
            {
                listener.UseHttps(tls);
            }
        });
        return opened;
    }

    private static Uri AddressOf(ListenOptions? listener, bool isSecure) =>
        listener?.IPEndPoint is { Port: > 0 } endpoint
            ? new Uri($"{(isSecure ? "https" : "http")}://{endpoint}")
            : throw new InvalidOperationException("A client was asked for before the host had started.");
}
