using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Runs.Storage;

/// <summary>How a run ended.</summary>
internal sealed record Outcome(
    RunState State, string Detail, Termination Termination = default, byte[]? Result = null, string? ErrorCode = null)
{
    public static Outcome Cancelled { get; } = new(RunState.Cancelled, "The run was cancelled.");

    public static Outcome Succeeded(StudyResult result)
    {
        var report = Envelope.ReportOf(result)!;
        return new Outcome(RunState.Succeeded, report.Detail, report.Termination, result.ToByteArray());
    }

    public static Outcome Failed(StatusCode code, string message) =>
        new(RunState.Failed, message, ErrorCode: code.Name());
}
