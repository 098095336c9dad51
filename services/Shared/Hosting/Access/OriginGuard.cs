using System.Net;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace EnergyMesh.Hosting;

/// <summary>
/// Keeps other web sites out. A page from elsewhere gives itself away by its <c>Origin</c>, and one that has pointed
/// its own name at this machine by its <c>Host</c>.
/// </summary>
internal sealed class OriginGuard(RequestDelegate next, MeshOptions options)
{
    private readonly HashSet<string> names = new(options.Access.HostList, StringComparer.OrdinalIgnoreCase);
    private readonly bool isLoopback = options.IsLoopback;

    public Task InvokeAsync(HttpContext context)
    {
        if (!IsOurHost(context))
        {
            return StatusReply.WriteAsync(
                context,
                StatusCode.PermissionDenied,
                "The Host header does not name this server. To use another name, add it to Access:AllowedHosts.");
        }

        return context.Request.Headers.Origin.All(origin => IsOurOrigin(origin, context.Request))
            ? next(context)
            : StatusReply.WriteAsync(context, StatusCode.PermissionDenied, "Other sites may not call this one.");
    }

    private static bool IsLoopbackName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool IsOpenToAll(Endpoint? endpoint) => endpoint?.Metadata.GetMetadata<IAllowAnonymous>() != null;

    // On an open address credentials decide, so names count only if some are given. Probes come by a pod's address.
    private bool IsOurHost(HttpContext context) =>
        IsLoopbackName(context.Request.Host.Host)
        || names.Contains(context.Request.Host.Host)
        || (!isLoopback && (names.Count == 0 || IsOpenToAll(context.GetEndpoint())));

    // Another port of this machine is another site.
    private static bool IsOurOrigin(string? origin, HttpRequest request) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var site)
        && site.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
}
