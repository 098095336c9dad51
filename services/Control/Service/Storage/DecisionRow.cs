namespace EnergyMesh.Control.Service.Storage;

/// <summary>One period of a session. A step in order is a single insert.</summary>
internal sealed class DecisionRow
{
    public required string SessionId { get; init; }

    public int Period { get; init; }

    /// <summary>Null if the period was skipped.</summary>
    public byte[]? Measurement { get; init; }

    /// <summary>The measurement of a skipped period, if it came afterwards.</summary>
    public byte[]? LateMeasurement { get; init; }

    public required byte[] SetPoint { get; init; }

    /// <summary>The <c>Earnings</c> up to and with this period, so that a list reads one row for a session.</summary>
    public required byte[] EarningsSoFar { get; init; }

    /// <summary>The lower end of the decision's doubt, which is not positive.</summary>
    public double DoubtBelowKwh { get; init; }

    /// <summary>Its upper end.</summary>
    public double DoubtAboveKwh { get; init; }
}
