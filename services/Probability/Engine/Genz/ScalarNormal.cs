using EnergyMesh.Probability.Engine.Vectors;
using Lanes = EnergyMesh.Probability.Engine.Vectors.Lanes128<double>;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A normal variable of variance 1 in one interval, however far out or narrow.</summary>
/// <remarks>
/// The interval is mirrored to [t, t + w] with its middle above 0. The depth d into it has a density proportional to
/// exp(-t d - d²/2), and keeps the digits that t + d would lose.
/// </remarks>
internal static class ScalarNormal
{
    public const double LogPeakDensity = -0.9189385332046728;

    /// <summary>From here on, Laplace's continued fraction converges within its terms.</summary>
    private const double TailStart = 5;

    private const int FractionTerms = 40;

    public static double Mass(Interval interval) => Math.Exp(LogMass(interval));

    public static double LogMass(Interval interval)
    {
        var side = Mirror(interval);
        return IsNarrow(side) || side.Lower >= TailStart ? Depth(side).LogMass : Math.Log(CentralMass(side));
    }

    /// <summary>The mean, given that the variable is in the interval.</summary>
    public static double Mean(Interval interval) => Truncate(interval, 0).Mean;

    /// <summary>The moments of a variable with this centre, given that it is within the limits.</summary>
    public static Truncation Truncate(Interval limits, double centre)
    {
        var interval = limits.Minus(centre);
        var side = Mirror(interval);
        var sign = IsBelowZero(interval) ? -1 : 1;
        if (IsNarrow(side) || side.Lower >= TailStart)
        {
            var (logMass, depth, variance) = Depth(side);
            var edge = sign > 0 ? limits.Lower : limits.Upper;
            return new(logMass, edge + (sign * depth), sign * (side.Lower + depth), variance);
        }

        var mass = CentralMass(side);
        var (near, far) = (Math.Max(side.Lower, -40), Math.Min(side.Upper, 40));
        var (atNear, atFar) = (Density(near) / mass, Density(far) / mass);
        var pull = atNear - atFar;
        var spread = 1 + (near * atNear) - (far * atFar) - (pull * pull);
        return new(Math.Log(mass), centre + (sign * pull), sign * pull, Math.Clamp(spread, 0, 1));
    }

    /// <summary>A draw within the limits for each u in (0, 1), of a variable with this centre.</summary>
    public static double Draw(Interval limits, double centre, double u)
    {
        var interval = limits.Minus(centre);
        var side = Mirror(interval);
        var (edge, sign) = IsBelowZero(interval) ? (limits.Upper, -1) : (limits.Lower, 1);
        var draw = side.Width * (Math.Abs(side.Lower) + 1) < 1e-8 ? edge + (sign * u * side.Width)
            : side.Lower >= TailStart ? edge + (sign * TailQuantile(side, u))
            : centre - (sign * Quantile(Cdf(-side.Lower) - (u * CentralMass(side))));
        return Math.Clamp(draw, limits.Lower, Math.Max(limits.Lower, limits.Upper));
    }

    private static bool IsBelowZero(Interval interval) => interval.Lower < -interval.Upper;

    private static Interval Mirror(Interval interval) => IsBelowZero(interval) ? interval.Times(-1) : interval;

    private static bool IsNarrow(Interval side) => side.Width * (Math.Abs(side.Lower) + 1) < 0.005;

    private static double CentralMass(Interval side) => Cdf(-side.Lower) - (side.HasUpper ? Cdf(-side.Upper) : 0);

    private static (double LogMass, double Mean, double Variance) Depth(Interval side)
    {
        var (t, _, w) = side;
        if (IsNarrow(side))
        {
            var middle = t + (w / 2);
            var logMass = LogPeakDensity - (middle * middle / 2) + Math.Log(w) + (((middle * middle) - 1) * w * w / 24);
            return (logMass, (w / 2) - (middle * w * w / 12), w * w / 12);
        }

        var (mean, square) = TailMoments(t);
        var logTail = LogPeakDensity - (t * t / 2) - Math.Log(t + mean);
        var beyond = Math.Exp(LogShareBeyond(t, w));
        if (beyond > 0)
        {
            var (farMean, farSquare) = TailMoments(t + w);
            mean = (mean - (beyond * (w + farMean))) / (1 - beyond);
            square = (square - (beyond * ((w * (w + (2 * farMean))) + farSquare))) / (1 - beyond);
        }

        return (logTail + Math.Log(1 - beyond), mean, Math.Max(square - (mean * mean), 0));
    }

    /// <summary>E d and E d² beyond t, from Φ(-t) / φ(t) = 1 / (t + 1 / (t + 2 / (t + ...))).</summary>
    private static (double Mean, double Square) TailMoments(double t)
    {
        var rest = 0.0;
        for (var term = FractionTerms; term >= 2; term--)
        {
            rest = term / (t + rest);
        }

        return (1 / (t + rest), rest / (t + rest));
    }

    /// <summary>log(Φ(-t - d) / Φ(-t)).</summary>
    private static double LogShareBeyond(double t, double d) => double.IsFinite(d)
        ? Math.Log((t + TailMoments(t).Mean) / (t + d + TailMoments(t + d).Mean)) - (d * (t + (d / 2)))
        : double.NegativeInfinity;

    /// <summary>Newton's method on the logarithm of the tail, which is concave and nearly straight.</summary>
    private static double TailQuantile(Interval side, double u)
    {
        var t = side.Lower;
        var target = Math.Log(1 - (u * (1 - Math.Exp(LogShareBeyond(t, side.Width)))));
        var depth = Math.Sqrt((t * t) - (2 * target)) - t;
        for (var step = 0; step < 4; step++)
        {
            depth += (LogShareBeyond(t, depth) - target) / (t + depth + TailMoments(t + depth).Mean);
        }

        return depth;
    }

    private static double Density(double x) => Math.Exp(LogPeakDensity - (x * x / 2));

    [MethodImpl(AggressiveOptimization)]
    private static double Cdf(double x) => Lanes.Lane(Normal<Lanes>.Cdf(x), 0);

    private static double Quantile(double p)
    {
        Lanes lanes = p;
        Normal<Lanes>.Quantile(new Span<Lanes>(ref lanes));
        return Lanes.Lane(lanes, 0);
    }
}

/// <summary>A truncated normal variable. Pull is its mean less its centre.</summary>
internal readonly record struct Truncation(double LogMass, double Mean, double Pull, double Variance);
