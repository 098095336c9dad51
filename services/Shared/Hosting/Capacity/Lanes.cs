using System.Collections.Concurrent;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace EnergyMesh.Hosting;

/// <summary>
/// Each service has three lanes, so that neither a check nor a quick call waits behind a solver. Calls between services
/// run one way, so a call that holds a slot never waits for one of its own lane.
/// </summary>
internal sealed class Lanes(MeshOptions options) : IDisposable
{
    public const int PerService = 3;

    private readonly ConcurrentDictionary<string, string?> services = new();
    private readonly ConcurrentDictionary<(string Service, string Name), Lane> lanes = new();

    public bool AreIdle => lanes.Values.All(lane => lane.IsIdle);

    /// <returns>Null for a call that needs no slot.</returns>
    public Lane? For(ServerCallContext context, object? request, bool isStream)
    {
        if (services.GetOrAdd(context.Method, ServiceOf, context) is not { } service)
        {
            return null;
        }

        var name = IsCheck(request) ? "checks" : isStream ? "streams" : "calls";
        return lanes.GetOrAdd((service, name), key => new Lane(key.Service, key.Name, options.Capacity));
    }

    public void Dispose()
    {
        foreach (var lane in lanes.Values)
        {
            lane.Dispose();
        }
    }

    private static string? ServiceOf(string method, ServerCallContext context) =>
        method.TrimStart('/').Split('.') is ["energymesh", var package, ..]
        && context.GetHttpContext().GetEndpoint()?.Metadata.GetMetadata<UnqueuedAttribute>() is null
            ? char.ToUpperInvariant(package[0]) + package[1..]
            : null;

    private static bool IsCheck(object? request) =>
        request is IMessage message
        && message.Descriptor.FindFieldByName("validate_only")?.Accessor.GetValue(message) is true;
}
