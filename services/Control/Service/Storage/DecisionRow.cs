namespace EnergyMesh.Control.Service.Storage;

/// <summary>One period of a session. It is written once and never changed, so a step is a single insert.</summary>
internal sealed class DecisionRow
{
    public required string SessionId { get; init; }

    public int Period { get; init; }

    /// <summary>Null if the period was skipped.</summary>
    public byte[]? Measurement { get; init; }

    public required byte[] SetPoint { get; init; }

    /// <summary>The <c>Earnings</c> up to and with this period, so that a list reads one row for a session.</summary>
    public required byte[] EarningsSoFar { get; init; }
}
