using EnergyMesh.Probability.Engine.Vectors;
using Lanes = EnergyMesh.Probability.Engine.Vectors.Lanes128<double>;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A standard normal variable in one interval, as accurately as the choice of an order needs.</summary>
internal static class ScalarNormal
{
    public static double Mass(Interval interval)
    {
        var (lower, upper, _) = interval.Lower > 0 ? interval.Times(-1) : interval;
        return Math.Max(Cdf(upper) - (double.IsFinite(lower) ? Cdf(lower) : 0), 0);
    }

    /// <summary>The mean, given that the variable is in the interval.</summary>
    public static double Mean(Interval interval)
    {
        var mass = Mass(interval);
        var mean = mass > 1e-290 ? (Density(interval.Lower) - Density(interval.Upper)) / mass : 0;
        return Math.Clamp(mean, interval.Lower, interval.Upper);
    }

    private static double Density(double x) => Math.Exp(-x * x / 2) / Math.Sqrt(Math.Tau);

    private static double Cdf(double x)
    {
        Lanes lanes = x;
        Normal<Lanes>.Cdf(new Span<Lanes>(ref lanes));
        return Lanes.Lane(lanes, 0);
    }
}
