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
            return Final(StatusCode.Unavailable, NoteUnreachable(error));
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

    /// <summary>The error for a call that no replica received. Its <c>RetryInfo</c> tells it from a crash.</summary>
    public RpcException Absence(RpcException cause) => TryLater.Because(StatusCode.Unavailable, NoteUnreachable(cause));

    /// <summary>Whether another try may succeed, and no service further down has made its own tries.</summary>
    public bool IsTransient(RpcException error) => IsUnreachable(error)
        || (error.StatusCode is StatusCode.Unavailable or StatusCode.ResourceExhausted
            && !IsOversized(error.Status.Detail)
            && error.Trailers.Get(Pushback) is null);

    /// <summary>Whether the error comes from the way to the neighbour, and not from the neighbour.</summary>
    public bool IsUnreachable(RpcException error) => error.Status switch
    {
        { StatusCode: StatusCode.DeadlineExceeded } or { DebugException: OperationCanceledException } => false,
        { DebugException: not null } => true,

        // A sidecar says UNKNOWN when it cannot find the app. Our own UNAVAILABLE has one of the two trailers.
        { StatusCode: StatusCode.Unavailable or StatusCode.Unknown } =>
            viaSidecar && !error.Trailers.Any(trailer => trailer.Key is Pushback or Details),

        // When one call finds a replica gone, the sidecar closes the connection under the others, in these words.
        { StatusCode: StatusCode.Cancelled, Detail: var detail } => detail.Contains("client connection is closing"),
        _ => false,
    };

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

    // The cause names addresses, which are for the operator and not for the caller.
    private string NoteUnreachable(RpcException cause)
    {
        Activity.Current?.SetTag("energymesh.unreachable", $"{service}: {cause.Status.Detail}");
        return $"The {service} service cannot be reached.";
    }
}
