namespace EnergyMesh.Contracts;

/// <summary>The values that a field allows. NaN is never one, and infinity only as a closed end.</summary>
public readonly record struct Interval(double Lower, double Upper, bool OpenBelow = false, bool OpenAbove = false)
{
    public static Interval Finite { get; } = Between(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Positive { get; } = Between(0, double.PositiveInfinity);

    public static Interval NonNegative { get; } = new(0, double.PositiveInfinity, OpenAbove: true);

    /// <summary>The values strictly between two ends.</summary>
    public static Interval Between(double lower, double upper) => new(lower, upper, true, true);

    public bool Contains(double value) =>
        (OpenBelow ? value > Lower : value >= Lower) && (OpenAbove ? value < Upper : value <= Upper);

    /// <summary>Completes "must be".</summary>
    public override string ToString()
    {
        var below = $"{(OpenBelow ? "above" : "at least")} {Lower:G10}";
        var above = $"{(OpenAbove ? "below" : "at most")} {Upper:G10}";
        return (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => $"{below} and {above}",
            (true, false) => OpenAbove ? $"finite and {below}" : below,
            (false, true) => OpenBelow ? $"finite and {above}" : above,
            _ => OpenBelow || OpenAbove ? "a finite number" : "a number",
        };
    }
}
