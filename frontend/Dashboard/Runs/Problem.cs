using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>Something that went wrong, and what to do next.</summary>
/// <param name="Title">What happened.</param>
/// <param name="Advice">The cause or the next step.</param>
/// <param name="MayPass">Whether trying again could help.</param>
public sealed record Problem(string Title, string Advice, bool MayPass = false)
{
    /// <summary>Whether it ends without the user's help, once a service is back or has room.</summary>
    internal bool IsOutage { get; private init; }

    internal static Problem Of(RpcException error, string subject = "run") => error.StatusCode switch
    {
        StatusCode.NotFound => new(
            $"There is no such {subject}",
            $"The {subject} may have been deleted or belong to another data folder, or the address may be mistyped."),
        StatusCode.InvalidArgument or StatusCode.FailedPrecondition =>
            new("The request was refused", error.Status.Detail),
        StatusCode.Unauthenticated or StatusCode.PermissionDenied => new(
            "A service refuses this dashboard", $"{error.Status.Detail} Ask whoever runs this server.", MayPass: true),
        StatusCode.ResourceExhausted =>
            Outage("EnergyMesh is busy", $"{error.Status.Detail} Cancelling runs that nobody needs makes room."),
        StatusCode.Unavailable => Outage(
            "A service does not answer",
            $"{error.Status.Detail} It may be restarting. If this lasts, check that all of EnergyMesh is running."),
        StatusCode.DeadlineExceeded =>
            Outage("A service does not answer", "It may be overloaded. The home page shows how the services are."),
        _ => new("The service failed", error.Status.Detail, MayPass: true),
    };

    /// <summary>Why a run ended without a result.</summary>
    internal static Problem Of(Run run) => run.State == RunState.Cancelled
        ? new("This run was cancelled", "It has no result. Its study is kept, so you can solve it again or change it.")
        : new("This run failed", $"{run.Detail} Its study is kept, so you can solve it again or change it.");

    private static Problem Outage(string title, string advice) => new(title, advice, MayPass: true) { IsOutage = true };
}
