namespace EnergyMesh.Runs.Storage;

/// <summary>The large parts of a run. They are kept apart, so that a change of state does not rewrite them.</summary>
internal sealed class BodyRow
{
    public required string RunId { get; init; }

    public required byte[] Study { get; init; }

    public byte[]? Result { get; init; }
}
