using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>The measures of Dumas et al., appendix VIII-D. Generation is a share of capacity.</summary>
public static class Scores
{
    /// <summary>Scores days of quantiles, by period and then by level. NaN measurements do not count.</summary>
    public static MethodScore Of(
        IReadOnlyList<(float[] Measured, float[] Quantiles)> days, double[] levels, int firstPeriod, int lastPeriod)
    {
        var score = new MethodScore();
        var losses = new double[levels.Length];
        var reliability = new Reliability(levels, days.SelectMany(day => day.Measured));
        var scoredCount = 0;
        for (var t = 0; t < days[0].Measured.Length; t++)
        {
            var (crps, count) = (0.0, 0);
            var scored = t >= firstPeriod && t <= lastPeriod;
            foreach (var (measured, forecast) in days.Where(day => !float.IsNaN(day.Measured[t])))
            {
                var quantiles = forecast.AsSpan(t * levels.Length, levels.Length);
                (crps, count) = (crps + Crps(quantiles, measured[t]), count + 1);
                if (scored)
                {
                    reliability.Add(measured[t], quantiles);
                    for (var k = 0; k < levels.Length; k++)
                    {
                        var excess = (double)quantiles[k] - measured[t];
                        losses[k] += Math.Max((1 - levels[k]) * excess, -levels[k] * excess);
                    }
                }
            }

            score.CrpsByPeriod.Add(crps / Math.Max(1, count));
            score.Crps += scored ? crps : 0;
            scoredCount += scored ? count : 0;
        }

        score.Crps /= Math.Max(1, scoredCount);
        score.QuantileScoreByLevel.Add(losses.Select(loss => loss / Math.Max(1, scoredCount)));
        score.QuantileScore = score.QuantileScoreByLevel.Average();
        score.ObservedShares.Add(reliability.ObservedShares);
        score.Coverage = reliability.Coverage;
        return score;
    }

    // The energy form (25): E|X - y| - E|X - X'| / 2. In rising order, the k-th of n values is the larger in k pairs
    // and the smaller in n - 1 - k.
    private static double Crps(ReadOnlySpan<float> quantiles, double measured)
    {
        Span<float> sorted = stackalloc float[quantiles.Length];
        quantiles.CopyTo(sorted);
        sorted.Sort();
        var (n, sum) = (sorted.Length, 0.0);
        for (var k = 0; k < n; k++)
        {
            sum += Math.Abs(sorted[k] - measured) - ((double)sorted[k] * ((2 * k) + 1 - n) / n);
        }

        return sum / n;
    }
}
