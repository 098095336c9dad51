namespace EnergyMesh.Forecasting.Engine.Fits;

internal static class Correlation
{
    /// <summary>
    /// Pearson's correlation of the values that lie <paramref name="lag"/> periods apart, and the number of such pairs.
    /// A missing value takes its pairs with it, so none closes a gap. It is 0 where either side does not vary.
    /// </summary>
    public static (double Value, int PairCount) AtLag(double[] values, int lag)
    {
        // Sums about one of the values lose no digits to a large mean.
        var origin = Array.Find(values, double.IsFinite);
        var (count, x, y, xx, xy, yy) = (0, 0.0, 0.0, 0.0, 0.0, 0.0);
        for (var t = lag; t < values.Length; t++)
        {
            var (before, after) = (values[t - lag] - origin, values[t] - origin);
            if (!double.IsNaN(before + after))
            {
                (count, x, y) = (count + 1, x + before, y + after);
                (xx, xy, yy) = (xx + (before * before), xy + (before * after), yy + (after * after));
            }
        }

        var spread = Math.Sqrt((count * xx) - (x * x)) * Math.Sqrt((count * yy) - (y * y));
        return (spread > 0 ? Math.Clamp(((count * xy) - (x * y)) / spread, -1, 1) : 0, count);
    }
}
