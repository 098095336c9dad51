using System.Diagnostics;
using Grpc.Core;

namespace EnergyMesh.Hosting;

/// <summary>Puts the failure of a call to a neighbour into words and codes that our own caller can act on.</summary>
internal sealed class NeighbourFaults(string service, bool viaSidecar)
{
    /// <summary>Set to -1, it tells a gRPC client not to retry. Else the tries would multiply with every hop.</summary>
    private const string Pushback = "grpc-retry-pushback-ms";

    private const string Details = "grpc-status-details-bin";

    /// <returns>Null if the error says it well already.</returns>
    public RpcException? Explain(RpcException error)
    {
        if (IsUnreachable(error))
        {
            // The cause names addresses, which are for the operator and not for the caller.
            Activity.Current?.SetTag("energymesh.unreachable", $"{service}: {error.Status.Detail}");
            return Final(StatusCode.Unavailable, $"The {service} service cannot be reached.");
        }

        return error.StatusCode switch
        {
            StatusCode.ResourceExhausted when IsOversized(error.Status.Detail) => Final(
                StatusCode.FailedPrecondition,
                $"A message to or from the {service} service is too large. "
                    + (viaSidecar ? "The limit is 64 MB, or the sidecar's max-body-size." : "The limit is 64 MB.")),
            StatusCode.Unauthenticated or StatusCode.PermissionDenied => Final(
                error.StatusCode, $"The call to the {service} service was refused: {error.Status.Detail}"),
            StatusCode.Unavailable or StatusCode.ResourceExhausted => Final(
                error.StatusCode, error.Status.Detail, error.Trailers.Get(Details)),
            _ => null,
        };
    }

    private static RpcException Final(StatusCode code, string message, Metadata.Entry? details = null)
    {
        var trailers = new Metadata { { Pushback, "-1" } };
        if (details is not null)
        {
            trailers.Add(details);
        }

        return new RpcException(new Status(code, message), trailers);
    }

    // The words of gRPC for .NET and for Go, which has the same code for this as for a full queue.
    private static bool IsOversized(string detail) =>
        detail.Contains("exceeds the maximum configured message size") || detail.Contains("larger than max");

    // A sidecar says UNKNOWN when it cannot find the app. Our own UNAVAILABLE has one of the two trailers.
    private bool IsUnreachable(RpcException error) => error.Status switch
    {
        { StatusCode: StatusCode.DeadlineExceeded } or { DebugException: OperationCanceledException } => false,
        { DebugException: not null } => true,
        { StatusCode: StatusCode.Unavailable or StatusCode.Unknown } =>
            viaSidecar && !error.Trailers.Any(trailer => trailer.Key is Pushback or Details),
        _ => false,
    };
}
