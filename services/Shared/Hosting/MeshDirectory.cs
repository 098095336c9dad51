using System.Collections.Concurrent;
using EnergyMesh.Contracts;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Hosting;

/// <summary>Knows where each service is, and keeps one channel to each address.</summary>
internal sealed class MeshDirectory(MeshOptions options, Listeners listeners, IReadOnlyList<string> hostedHere)
    : IDisposable
{
    private readonly ConcurrentDictionary<Uri, Lazy<GrpcChannel>> channels = new();

    public GrpcChannel OwnChannel => Channel(listeners.OwnAddress, listeners.OwnKey);

    public GrpcChannel Channel(string service) =>
        options.Services.TryGetValue(service, out var address) ? Channel(address, options.Access.ClientKey) : OwnChannel;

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

    private GrpcChannel Channel(Uri address, string? key) =>
        channels.GetOrAdd(address, address => new Lazy<GrpcChannel>(() => MeshChannel.Open(address, key))).Value;

    /// <summary>A service that some module of this process calls.</summary>
    public sealed record Neighbour(string Name);
}
