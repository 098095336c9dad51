using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Runs.Storage;

/// <summary>How a run ended, or why it goes back to the queue.</summary>
internal sealed record Outcome(
    RunState State, string Detail, Termination Termination = default, byte[]? Result = null, string? ErrorCode = null)
{
    public static Outcome Cancelled { get; } = new(RunState.Cancelled, "The run was cancelled.");

    /// <summary>Whether a process died, which uses up one of the run's tries.</summary>
    public bool IsCrash { get; init; }

    public static Outcome Succeeded(StudyResult result)
    {
        var report = Envelope.ReportOf(result)!;
        return new Outcome(RunState.Succeeded, report.Detail, report.Termination, result.ToByteArray());
    }

    public static Outcome Failed(StatusCode code, string message) =>
        new(RunState.Failed, message, ErrorCode: code.Name());

    public static Outcome Postponed(string reason) => new(RunState.Queued, reason);

    public static Outcome Crashed(string reason) => new(RunState.Queued, reason) { IsCrash = true };
}
