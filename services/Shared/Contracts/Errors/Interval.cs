namespace EnergyMesh.Contracts;

/// <summary>The values that a field allows. NaN is never one, and infinity only as a closed end.</summary>
public readonly record struct Interval(double Lower, double Upper, bool OpenBelow = false, bool OpenAbove = false)
{
    /// <summary>
    /// How far a state may lie outside its bounds and still count as rounding, as a share of the larger bound.
    /// Solvers keep their rows to about 1e-7, and a number copied with seven digits is off by up to 5e-7.
    /// </summary>
    public const double RoundingTolerance = 1e-6;

    public static Interval Finite { get; } = Between(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Positive { get; } = Between(0, double.PositiveInfinity);

    public static Interval NonNegative { get; } = new(0, double.PositiveInfinity, OpenAbove: true);

    /// <summary>The field that sets <see cref="Lower"/>, if one does. A refusal names it.</summary>
    public string? LowerField { get; init; }

    /// <summary>The field that sets <see cref="Upper"/>, if one does. A refusal names it.</summary>
    public string? UpperField { get; init; }

    /// <summary>The values strictly between two ends.</summary>
    public static Interval Between(double lower, double upper) => new(lower, upper, true, true);

    public bool Contains(double value) =>
        (OpenBelow ? value > Lower : value >= Lower) && (OpenAbove ? value < Upper : value <= Upper);

    /// <summary>
    /// Moves a value that lies outside a closed end by no more than rounding onto that end, and returns any other
    /// value as it is. This is for a state, such as a reservoir's level, that is carried from an earlier result.
    /// </summary>
    /// <param name="value">The state as it was given.</param>
    /// <param name="scale">The size of such states, where the finite ends do not show it.</param>
    public double Snap(double value, double scale = 0)
    {
        var tolerance = RoundingTolerance * Math.Max(Size(scale), Math.Max(Size(Lower), Size(Upper)));
        if (!OpenBelow && value < Lower && Lower - value <= tolerance)
        {
            return Lower;
        }

        return !OpenAbove && value > Upper && value - Upper <= tolerance ? Upper : value;

        static double Size(double end) => double.IsFinite(end) ? Math.Abs(end) : 0;
    }

    /// <summary>Completes "must be".</summary>
    public override string ToString()
    {
        var below = $"{(OpenBelow ? "above" : "at least")} {End(Lower, LowerField)}";
        var above = $"{(OpenAbove ? "below" : "at most")} {End(Upper, UpperField)}";
        return (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => $"{below} and {above}",
            (true, false) => OpenAbove ? $"finite and {below}" : below,
            (false, true) => OpenBelow ? $"finite and {above}" : above,
            _ => OpenBelow || OpenAbove ? "a finite number" : "a number",
        };

        static string End(double value, string? field) => field is null ? $"{value:G10}" : $"{field} ({value:G10})";
    }
}
