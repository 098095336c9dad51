using EnergyMesh.Forecasting.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Forecasting.Engine.Scenarios;

/// <summary>A tidy forecast with two quantiles or more, as a distribution for each period.</summary>
internal sealed class QuantileFan(GenerationForecast forecast, double capacityKw)
{
    // Quantiles this close together, as at night, say nothing about where a measurement ranks.
    private const double LeastSpread = 0.005;

    private readonly double[] levels = [0, .. forecast.Quantiles.Select(quantile => quantile.Level)];
    private readonly double[] scores = [.. forecast.Quantiles.Select(quantile => Normal.InvCDF(0, 1, quantile.Level))];

    public int PeriodCount => forecast.Quantiles[0].ValuesKw.Count;

    /// <summary>
    /// Where each measurement lies: a level between the quantiles, a share of the lowest one below them, so that an
    /// outage carries over to any day, and a multiple of the highest one above them. Periods without a spread take
    /// the rank of the nearest that has one. Null if none has.
    /// </summary>
    public double[]? Ranks(IReadOnlyList<double> measuredKw)
    {
        var (ranks, nearest) = (new double[PeriodCount], 0);
        var telling = Enumerable.Range(0, PeriodCount)
            .Where(t => Knot(t, ^1) - Knot(t, 1) > LeastSpread * capacityKw)
            .ToList();
        for (var t = 0; t < ranks.Length && telling.Count > 0; t++)
        {
            nearest += nearest + 1 < telling.Count && telling[nearest + 1] - t < t - telling[nearest] ? 1 : 0;
            ranks[t] = Rank(telling[nearest], Math.Max(0, measuredKw[telling[nearest]]));
        }

        return telling.Count > 0 ? ranks : null;
    }

    /// <summary>The generation at a rank of <see cref="Ranks"/>.</summary>
    public double AtRank(int t, double rank)
    {
        if (rank >= levels[^1])
        {
            return Math.Min(capacityKw, Knot(t, ^1) * rank / levels[^1]);
        }

        var k = Array.FindLastIndex(levels, level => level <= rank);
        return double.Lerp(Knot(t, k), Knot(t, k + 1), (rank - levels[k]) / (levels[k + 1] - levels[k]));
    }

    /// <summary>The generation at a standard normal score. Beyond the quantiles, the tails are Gaussian.</summary>
    public double AtScore(int t, double score)
    {
        var k = Math.Clamp(Array.FindLastIndex(scores, knot => knot <= score), 0, scores.Length - 2);
        var value = double.Lerp(Knot(t, k + 1), Knot(t, k + 2), (score - scores[k]) / (scores[k + 1] - scores[k]));
        return Math.Clamp(value, 0, capacityKw);
    }

    // Knot 0 is no generation, and the others are the quantiles.
    private double Knot(int t, Index index) =>
        index.GetOffset(levels.Length) is > 0 and var k ? forecast.Quantiles[k - 1].ValuesKw[t] : 0;

    private double Rank(int t, double kw)
    {
        for (var k = 0; k < levels.Length - 1; k++)
        {
            if (kw < Knot(t, k + 1))
            {
                return double.Lerp(levels[k], levels[k + 1], (kw - Knot(t, k)) / (Knot(t, k + 1) - Knot(t, k)));
            }
        }

        return levels[^1] * kw / Knot(t, ^1);
    }
}
