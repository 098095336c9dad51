using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EnergyMesh.Planning.Engine.Portfolio;

internal static class Normality
{
    private const int LeastValues = 8;
    private const int MostQuantiles = 200;
    private const double LeastSpread = 1e-2;

    /// <summary>The shape of standardised values, or null if too few of them differ.</summary>
    /// <param name="values">In the order of time.</param>
    /// <param name="spacing">How far apart two must be to count as independent.</param>
    public static MarginShape? Of(double[] values, int spacing)
    {
        double[] independent = [.. values.Where((_, t) => t % spacing == 0).Order()];
        if (independent.Length < LeastValues || !(independent.StandardDeviation() > LeastSpread))
        {
            return null;
        }

        var (sorted, count) = (values.Order().ToArray(), values.Length);
        var (skewness, kurtosis) = values.SkewnessKurtosis();

        // Ranks that are evenly spread on the normal scale keep the tails, where the risk is.
        var reach = -ScoreOf(0);
        var ranks = count <= MostQuantiles
            ? Enumerable.Range(0, count).ToList()
            : [.. Enumerable.Range(0, MostQuantiles)
                .Select(step => Normal.CDF(0, 1, reach * ((2.0 * step / (MostQuantiles - 1)) - 1)))
                .Select(level => (int)(level * count))
                .Distinct()];
        return new MarginShape
        {
            Count = count,
            Skewness = skewness,
            ExcessKurtosis = kurtosis,
            NormalityPValue = AndersonDarling(independent),
            MeasuredQuantiles = { ranks.Select(rank => sorted[rank]) },
            NormalQuantiles = { ranks.Select(ScoreOf) },
        };

        double ScoreOf(int rank) => Normal.InvCDF(0, 1, (rank + 0.5) / count);
    }

    // With the mean and the variance estimated, and Stephens' approximation of the p-value.
    private static double AndersonDarling(double[] sorted)
    {
        var (n, (mean, deviation)) = (sorted.Length, sorted.MeanStandardDeviation());
        var scores = Array.ConvertAll(sorted, value => (value - mean) / deviation);
        var terms = scores.Select(
            (score, i) => ((2 * i) + 1) * (Intensity.OfScore(score) + Intensity.OfScore(-scores[n - 1 - i])));
        var a = Math.Min(10, (terms.Average() - n) * (1 + (0.75 / n) + (2.25 / n / n)));
        return a switch
        {
            < 0.2 => 1 - Math.Exp(-13.436 + (101.14 * a) - (223.73 * a * a)),
            < 0.34 => 1 - Math.Exp(-8.318 + (42.796 * a) - (59.938 * a * a)),
            < 0.6 => Math.Exp(0.9177 - (4.279 * a) - (1.38 * a * a)),
            _ => Math.Exp(1.2937 - (5.709 * a) + (0.0186 * a * a)),
        };
    }
}
