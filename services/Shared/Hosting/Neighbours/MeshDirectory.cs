using System.Collections.Concurrent;
using Dapr.Client;
using EnergyMesh.Contracts;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Hosting;

/// <summary>Knows where each service is, and keeps one channel to each address.</summary>
internal sealed class MeshDirectory(MeshOptions options, Listeners listeners, IReadOnlyList<string> hostedHere)
    : IDisposable
{
    private readonly ConcurrentDictionary<Route, Lazy<GrpcChannel>> channels = new();

    public GrpcChannel OwnChannel => Channel(new(listeners.OwnAddress, listeners.OwnKey));

    /// <summary>Calls a service at its configured address, or else in this process, or else by its app id.</summary>
    public CallInvoker Invoker(string service, bool retries)
    {
        var address = options.Services.GetValueOrDefault(service);
        var isHere = address is null && hostedHere.Contains(service);
        var viaSidecar = address is null && !isHere;
        var faults = new NeighbourFaults(service, viaSidecar);
        var invoker = isHere ? OwnChannel.CreateCallInvoker() : RemoteInvoker();
        return invoker.Intercept(new NeighbourInterceptor(faults, viaSidecar));

        CallInvoker RemoteInvoker()
        {
            var route = address is null
                ? SidecarInvoker(service)
                : Channel(new(address, options.Access.ClientKey)).CreateCallInvoker();
            return route.Intercept(new RemoteCallInterceptor(route, retries, faults));
        }
    }

    /// <summary>Fails at the start, not at the first call, if a neighbour cannot be found.</summary>
    public void RequireAll(IServiceCollection services)
    {
        var needed = services.Where(service => service.ServiceType == typeof(Neighbour))
            .Select(service => ((Neighbour)service.ImplementationInstance!).Name);
        if (options.Dapr.Endpoint is null
            && needed.Except(hostedHere).FirstOrDefault(name => !options.Services.ContainsKey(name)) is { } lost)
        {
            throw new InvalidOperationException(
                $"The {lost} service has no address. Give --Services:{lost} URL, or run beside a Dapr sidecar.");
        }
    }

    public void Dispose()
    {
        foreach (var channel in channels.Values)
        {
            channel.Value.Dispose();
        }
    }

    // What DaprClient.CreateInvocationInvoker makes, but on one channel for all neighbours, which can be closed.
    private CallInvoker SidecarInvoker(string service) =>
        Channel(new(options.Dapr.Endpoint!, null))
            .Intercept(new InvocationInterceptor(AppIds.Of(service), options.Dapr.ApiToken));

    private GrpcChannel Channel(Route route) => channels.GetOrAdd(route, route => new(route.Open)).Value;

    /// <summary>A service that some module of this process calls.</summary>
    public sealed record Neighbour(string Name);

    private sealed record Route(Uri Address, string? Key)
    {
        public GrpcChannel Open() => MeshChannel.Open(Address, Key);
    }
}
