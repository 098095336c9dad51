using MathNet.Numerics.Statistics;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// Finds the pairs of outages, curtailment and storm shutdowns: those far below what the farm usually delivers in such
/// wind. It assumes no curve, so a farm whose curve is not cubic loses no pair for that.
/// </summary>
internal static class Downtime
{
    private const double LeastBinWidth = 0.5;
    private const int LeastBinSize = 15;
    private const int LeastStormPairs = 3;

    /// <summary>The pairs, which come by rising speed, split into those of a running farm and the rest.</summary>
    public static (List<Pair> Running, List<Pair> Down) Split(Pair[] pairs)
    {
        var bins = Bins(pairs).Select(bin => (Pairs: bin, Median: Quantile(bin, 0.5))).ToList();
        var peak = bins.Max(bin => bin.Median);
        var (running, down, isPastPeak) = (new List<Pair>(), new List<Pair>(), false);
        foreach (var (bin, median) in bins)
        {
            // More wind does not lower the power of a running farm.
            isPastPeak |= median == peak;
            var usual = isPastPeak && median < 0.9 * peak ? peak : median;

            // Downtime only lowers power, so the upper half shows the scatter of a running farm. At rated
            // power it shows none, hence the fixed shares.
            var deviation = Quantile(bin, 0.84) - usual;
            var least = usual - Math.Max(4 * deviation, Math.Max(0.2 * usual, 0.02 * peak));
            least = usual > 0.03 * peak ? Math.Max(least, 0.1 * usual) : least;
            foreach (var pair in bin)
            {
                (pair.PowerMw < least ? down : running).Add(pair);
            }
        }

        return (running, down);
    }

    /// <summary>The speed above the knee from which standstills most outnumber the other pairs, if they do.</summary>
    public static double? CutOutSpeed(Pair[] pairs, CubicCurve curve)
    {
        var (lead, most, speed) = (0, LeastStormPairs - 1, default(double?));
        for (var i = pairs.Length - 1; i >= 0 && pairs[i].Speed > curve.RatedSpeed; i--)
        {
            lead += pairs[i].PowerMw < 0.1 * curve.RatedMw ? 1 : -1;
            (most, speed) = lead > most ? (lead, pairs[i].Speed) : (most, speed);
        }

        return speed;
    }

    private static IEnumerable<Pair[]> Bins(Pair[] pairs)
    {
        var first = 0;
        for (var end = LeastBinSize; end <= pairs.Length - LeastBinSize; end++)
        {
            if (end - first >= LeastBinSize && pairs[end].Speed - pairs[first].Speed >= LeastBinWidth)
            {
                yield return pairs[first..end];
                first = end;
            }
        }

        yield return pairs[first..];
    }

    private static double Quantile(Pair[] bin, double level) => bin.Select(pair => pair.PowerMw).Quantile(level);
}
