using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>Something that went wrong, and what to do next.</summary>
/// <param name="Title">What happened.</param>
/// <param name="Advice">The cause or the next step.</param>
/// <param name="MayPass">Whether trying again could help.</param>
public sealed record Problem(string Title, string Advice, bool MayPass = false)
{
    internal static Problem Of(RpcException error, string subject = "run") => error.StatusCode switch
    {
        StatusCode.NotFound => new(
            $"There is no such {subject}",
            $"The address may be mistyped, or the {subject} may belong to another data folder."),
        StatusCode.InvalidArgument => new("The request was refused", error.Status.Detail),
        StatusCode.Unavailable or StatusCode.DeadlineExceeded => new(
            "A service does not answer", "Check that all of EnergyMesh is running, then try again.", MayPass: true),
        _ => new("The service failed", error.Status.Detail, MayPass: true),
    };

    /// <summary>Why a run ended without a result.</summary>
    internal static Problem Of(Run run) => run.State == RunState.Cancelled
        ? new("This run was cancelled", "It has no result. Its study is kept, so you can solve it again or change it.")
        : new("This run failed", $"{run.Detail} Its study is kept, so you can solve it again or change it.");
}
