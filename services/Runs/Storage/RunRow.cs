using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Runs.Storage;

/// <summary>
/// A run as it is stored, without its <see cref="BodyRow"/>. Messages are protobuf bytes and enums are their numbers,
/// so that whatever keeps the contract compatible also keeps old runs readable.
/// </summary>
internal sealed class RunRow
{
    /// <summary>The order of arrival, which a clock cannot be trusted to give.</summary>
    public long Number { get; init; }

    public required string Id { get; init; }

    public required string Name { get; init; }

    public required string Kind { get; init; }

    public RunState State { get; init; }

    public DateTimeOffset CreateTime { get; init; }

    public DateTimeOffset? EndTime { get; init; }

    public Termination Termination { get; init; }

    public string Detail { get; init; } = "";

    public string? ErrorCode { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>The SHA-256 of the study, if there is a key.</summary>
    public byte[]? StudyHash { get; init; }

    /// <summary>The W3C trace context of the call that created the run.</summary>
    public string? TraceParent { get; init; }

    /// <summary>Counts the claims. Only the worker with the latest number may write.</summary>
    public int Claim { get; init; }

    /// <summary>When the worker is taken for dead, on the database's clock.</summary>
    public DateTime? LeaseEnd { get; init; }

    /// <summary>How often a process has died while working on this run.</summary>
    public int CrashCount { get; init; }

    /// <summary>The latest <c>Progress</c> of the present claim.</summary>
    public byte[]? Progress { get; init; }

    public Run ToRun() => new()
    {
        Id = Id,
        Name = Name,
        Kind = Kind,
        State = State,
        CreateTime = CreateTime.ToTimestamp(),
        EndTime = EndTime?.ToTimestamp(),
        Termination = Termination,
        Detail = Detail,
        Error = ErrorCode is null ? null : new RunError { Code = ErrorCode, Message = Detail },
        CrashCount = CrashCount,
    };
}
