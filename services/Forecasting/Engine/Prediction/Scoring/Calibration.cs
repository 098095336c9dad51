namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Moves each quantile by a share of the span of all, so that it holds its level on held-out days.</summary>
internal static class Calibration
{
    // A shift that few days vouch for is mostly their luck. It counts half with this many.
    private const double DoubtDays = 30;

    /// <summary>
    /// The shift that minimises a level's quantile loss is that quantile of (measured - forecast) / span, with the
    /// spans as weights.
    /// </summary>
    public static float[] Fit(IReadOnlyList<(float[] Measured, float[] Quantiles)> days, double[] levels)
    {
        var count = levels.Length;
        var periods = days
            .SelectMany(day => day.Measured.Zip(day.Quantiles.Chunk(count)))
            .Where(period => !float.IsNaN(period.First) && period.Second[^1] - period.Second[0] > Day.Nothing)
            .ToArray();
        var trust = days.Count / (days.Count + DoubtDays);
        return [.. levels.Select((level, k) =>
        {
            var spans = Array.ConvertAll(periods, period => period.Second[^1] - period.Second[0]);
            var misses = periods.Select((period, i) => (period.First - period.Second[k]) / spans[i]).ToArray();
            return (float)(trust * WeightedQuantile(misses, spans, level));
        })];
    }

    public static void Apply(IReadOnlyList<float> shifts, float[] quantiles)
    {
        for (var at = 0; at < quantiles.Length; at += shifts.Count)
        {
            var period = quantiles.AsSpan(at, shifts.Count);
            var span = period[^1] - period[0];
            for (var k = 0; k < period.Length; k++)
            {
                period[k] += shifts[k] * span;
            }
        }

        Tidy(quantiles, shifts.Count);
    }

    /// <summary>Sorts each period's quantiles and cuts them to between 0 and 1. Neither worsens the score.</summary>
    public static void Tidy(float[] quantiles, int levelCount)
    {
        for (var i = 0; i < quantiles.Length; i++)
        {
            quantiles[i] = Math.Clamp(quantiles[i], 0, 1);
        }

        for (var at = 0; at < quantiles.Length; at += levelCount)
        {
            quantiles.AsSpan(at, levelCount).Sort();
        }
    }

    private static float WeightedQuantile(float[] values, float[] weights, double level)
    {
        Array.Sort(values, weights);
        var left = level * weights.Sum(weight => (double)weight);
        for (var i = 0; i < values.Length; i++)
        {
            left -= weights[i];
            if (left <= 0)
            {
                return values[i];
            }
        }

        return values.LastOrDefault();
    }
}
