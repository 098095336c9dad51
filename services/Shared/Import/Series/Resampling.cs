namespace EnergyMesh.Import;

/// <summary>Moves values onto other periods, taking each to be even within its own.</summary>
internal static class Resampling
{
    /// <summary>A period is missing if any part of it is, since the mean or sum of the rest would be a guess.</summary>
    /// <param name="values">One for each period of the source, from its origin.</param>
    /// <param name="source">Their periods.</param>
    /// <param name="target">The periods wanted.</param>
    /// <param name="count">How many of those.</param>
    /// <param name="areAmounts">Whether values add up over time, as energies do.</param>
    public static double[] Onto(double[] values, TimeGrid source, TimeGrid target, int count, bool areAmounts)
    {
        var result = new double[count];
        var start = target.Edge(0);
        var period = source.IndexOf(start);
        var (periodStart, periodEnd) = (source.Edge(period), source.Edge(period + 1));
        var (sourceStart, sourceEnd) = (source.Edge(0), source.Edge(values.Length));
        for (var i = 0; i < count; i++)
        {
            var end = target.Edge(i + 1);
            var sum = start < sourceStart || end > sourceEnd ? double.NaN : 0;
            for (var time = start; time < end && !double.IsNaN(sum); time = Math.Min(end, periodEnd))
            {
                if (time >= periodEnd)
                {
                    period = source.IndexOf(time);
                    (periodStart, periodEnd) = (source.Edge(period), source.Edge(period + 1));
                }

                var overlap = (double)Math.Min(end, periodEnd) - time;
                sum += values[period] * (overlap / (areAmounts ? periodEnd - periodStart : end - start));
            }

            (result[i], start) = (sum, end);
        }

        return result;
    }
}
