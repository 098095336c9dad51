using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Runs.Storage;

/// <summary>
/// A run as it is stored. Messages are protobuf bytes and enums are their numbers, so that whatever keeps the contract
/// compatible also keeps old runs readable.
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

    /// <summary>How often the process has died while solving this run.</summary>
    public int CrashCount { get; init; }

    /// <summary>Null only in a row that was read for a list.</summary>
    public byte[]? Study { get; init; }

    public byte[]? Result { get; init; }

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
        Study = Study is null ? null : V1.Study.Parser.ParseFrom(Study),
        Result = Result is null ? null : StudyResult.Parser.ParseFrom(Result),
    };
}
