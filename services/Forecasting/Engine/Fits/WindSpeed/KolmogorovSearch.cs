using EnergyMesh.Forecasting.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// Finds the F(v) = Φ((v^θ - μ) / σ) of least Kolmogorov distance, globally. Distance d confines F to a corridor,
/// and through Φ⁻¹ that confines a straight line in v^θ. So d is found by bisection, and the line by a small
/// linear program. Two such F cross at most twice, which leaves the misfit with a single valley in θ.
/// </summary>
internal sealed class KolmogorovSearch(double[] speeds, Action step, CancellationToken cancellation)
{
    public const double LeastExponent = 0.1;
    public const double GreatestExponent = 3;
    public const int Bisections = 24;

    private const int GoldenSections = 36;
    private const double LeastSlope = 1e-7;
    private const double GreatestSlope = 1e5;

    private static readonly double Golden = (Math.Sqrt(5) - 1) / 2;

    private readonly double[] floor = new double[speeds.Length];
    private readonly double[] ceiling = new double[speeds.Length];
    private readonly double[] transformed = new double[speeds.Length];

    /// <summary>
    /// The cloud's widest point often settles the least distance alone, and leaves a whole family of models. Of those,
    /// this is the one nearest to the middle of the pooled steps.
    /// </summary>
    public WindSpeedModel Solve(Outline cloud, Outline pooled)
    {
        var (least, model) = Narrowest(null, (i, d) => (cloud.Highest[i] - d, cloud.Lowest[i] + d));
        return Narrowest(model, (i, d) =>
        {
            // A calm is any speed below the instrument's threshold, so its step has no known middle.
            var (middle, reach) = ((pooled.Lowest[i] + pooled.Highest[i]) / 2, speeds[i] == 0 ? 1 : d);
            return (
                Math.Max(cloud.Highest[i] - least, middle - reach), Math.Min(cloud.Lowest[i] + least, middle + reach));
        }).Model!;
    }

    private static double Score(double share) => Normal.InvCDF(0, 1, Math.Clamp(share, 0, 1));

    private (double Distance, WindSpeedModel? Model) Narrowest(
        WindSpeedModel? best, Func<int, double, (double Least, double Most)> corridor)
    {
        // A constant one half is within one half of any distribution function.
        var (fails, holds) = (0.0, 0.6);
        for (var round = 0; round < Bisections; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var distance = (fails + holds) / 2;
            for (var i = 0; i < speeds.Length; i++)
            {
                var (least, most) = corridor(i, distance);
                (floor[i], ceiling[i]) = (Score(least), Score(most));
            }

            var model = floor.Zip(ceiling).All(gate => gate.First < gate.Second) ? ThroughCorridor() : null;
            (fails, holds, best) = model is null ? (distance, holds, best) : (fails, distance, model);
            step();
        }

        return (holds, best);
    }

    private WindSpeedModel? ThroughCorridor()
    {
        var (low, high) = (LeastExponent, GreatestExponent);
        var (left, right) = (BestLine(high - (Golden * (high - low))), BestLine(low + (Golden * (high - low))));
        for (var round = 0; round < GoldenSections && Math.Min(left.Misfit, right.Misfit) > 0; round++)
        {
            if (left.Misfit < right.Misfit)
            {
                (high, right) = (right.Exponent, left);
                left = BestLine(high - (Golden * (high - low)));
            }
            else
            {
                (low, left) = (left.Exponent, right);
                right = BestLine(low + (Golden * (high - low)));
            }
        }

        var line = left.Misfit < right.Misfit ? left : right;
        return line.Misfit > 0 ? null : new WindSpeedModel
        {
            Exponent = line.Exponent,
            Mean = -line.Intercept / line.Slope,
            StandardDeviation = 1 / line.Slope,
        };
    }

    // The misfit is convex and piecewise linear in the slope, so its tangents meet at the minimum after a few steps.
    private Line BestLine(double exponent)
    {
        for (var i = 0; i < speeds.Length; i++)
        {
            transformed[i] = Math.Pow(speeds[i], exponent);
        }

        var (falling, rising) = (Probe(exponent, LeastSlope), Probe(exponent, GreatestSlope));
        var line = falling.Derivative >= 0 ? falling : rising;
        for (var round = 0; round < 100 && falling.Derivative < 0 && rising.Derivative > 0; round++)
        {
            line = Probe(exponent, (falling.Offset - rising.Offset) / (rising.Derivative - falling.Derivative));
            if (line.Derivative <= falling.Derivative || line.Derivative >= rising.Derivative)
            {
                break;
            }

            (falling, rising) = line.Derivative < 0 ? (line, rising) : (falling, line);
        }

        return line;
    }

    private Line Probe(double exponent, double slope)
    {
        var (needed, allowed, under, over) = (double.NegativeInfinity, double.PositiveInfinity, 0, 0);
        for (var i = 0; i < speeds.Length; i++)
        {
            var rise = slope * transformed[i];
            (needed, under) = floor[i] - rise > needed ? (floor[i] - rise, i) : (needed, under);
            (allowed, over) = ceiling[i] - rise < allowed ? (ceiling[i] - rise, i) : (allowed, over);
        }

        return new Line(
            exponent,
            slope,
            Intercept: (needed + allowed) / 2,
            Offset: floor[under] - ceiling[over],
            Derivative: transformed[over] - transformed[under]);
    }

    private readonly record struct Line(
        double Exponent, double Slope, double Intercept, double Offset, double Derivative)
    {
        /// <summary>How far the floor needs the line above where the ceiling allows it.</summary>
        public double Misfit => Offset + (Derivative * Slope);
    }
}
