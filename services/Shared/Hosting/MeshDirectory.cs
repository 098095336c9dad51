using System.Collections.Concurrent;
using EnergyMesh.Contracts;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Hosting;

/// <summary>Knows where each service is, and keeps one channel to each address.</summary>
internal sealed class MeshDirectory(MeshOptions options, IReadOnlyList<string> hostedHere) : IDisposable
{
    private readonly ConcurrentDictionary<Uri, Lazy<GrpcChannel>> channels = new();

    public ListenOptions? GrpcListener { get; set; }

    public ListenOptions? HttpListener { get; set; }

    /// <summary>A port of 0 is replaced by the real one when the server starts, so ask only after that.</summary>
    public Uri GrpcAddress => GrpcListener?.IPEndPoint is { Port: > 0 } endpoint
        ? new Uri($"http://{endpoint}")
        : throw new InvalidOperationException("A client was asked for before the host had started.");

    public Uri? HttpAddress => HttpListener is null ? null : new Uri($"http://{HttpListener.IPEndPoint}");

    public GrpcChannel Channel(string service) => Channel(options.Services.GetValueOrDefault(service) ?? GrpcAddress);

    public GrpcChannel Channel(Uri address) =>
        channels.GetOrAdd(address, address => new Lazy<GrpcChannel>(() => MeshChannel.Open(address))).Value;

    /// <summary>Fails at the start, not at the first call, if a neighbour cannot be found.</summary>
    public void RequireAll(IServiceCollection services)
    {
        var needed = services.Where(service => service.ServiceType == typeof(Neighbour))
            .Select(service => ((Neighbour)service.ImplementationInstance!).Name);
        if (needed.Except(hostedHere).FirstOrDefault(name => !options.Services.ContainsKey(name)) is { } lost)
        {
            throw new InvalidOperationException($"The {lost} service has no address. Give --Services:{lost} URL.");
        }
    }

    public void Dispose()
    {
        foreach (var channel in channels.Values)
        {
            channel.Value.Dispose();
        }
    }

    /// <summary>A service that some module of this process calls.</summary>
    public sealed record Neighbour(string Name);
}
