namespace EnergyMesh.Runs.Storage;

/// <summary>An end that is yet to be published. It is written with that end, and outlives a deleted run.</summary>
internal sealed class NoticeRow
{
    public long Number { get; init; }

    /// <summary>The <see cref="RunDatabase.Replica"/> that ended the run, and is the first to publish it.</summary>
    public required string Replica { get; init; }

    public string? TraceParent { get; init; }

    /// <summary>The <c>Run</c>, without its study and result.</summary>
    public required byte[] Run { get; init; }
}
