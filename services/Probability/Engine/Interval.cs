namespace EnergyMesh.Probability.Engine;

/// <summary>The limits of one component. The width is kept because a narrow one is lost in Upper - Lower.</summary>
internal readonly record struct Interval(double Lower, double Upper, double Width)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public static Interval Nothing => new(0, 0, 0);

    public bool HasLower => !double.IsNegativeInfinity(Lower);

    public bool HasUpper => !double.IsPositiveInfinity(Upper);

    public bool IsBounded => HasLower || HasUpper;

    /// <summary>The limits of factor × X.</summary>
    public Interval Times(double factor) => factor > 0
        ? new(Lower * factor, Upper * factor, Width * factor)
        : new(Upper * factor, Lower * factor, Width * -factor);

    /// <summary>The limits of X - offset.</summary>
    public Interval Minus(double offset) => new(Lower - offset, Upper - offset, Width);

    /// <summary>The values within both.</summary>
    public Interval Intersect(Interval other)
    {
        var (lower, upper) = (Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));
        var narrower = Width <= other.Width ? this : other;
        return lower == narrower.Lower && upper == narrower.Upper ? narrower
            : lower < upper ? new(lower, upper, upper - lower)
            : Nothing;
    }
}
