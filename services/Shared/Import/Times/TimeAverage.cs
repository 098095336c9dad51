using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>
/// Brings readings at irregular times onto periods. Each holds until the next, or since the one before where stamps
/// mark ends (a zero-order hold), and a period has the mean over its time.
/// </summary>
internal sealed class TimeAverage
{
    // A level is still known if a short part of its period is not, as when a sensor restarts.
    private const double LeastCoverage = 0.5;

    private readonly long[] stamps;
    private readonly bool areEnds;
    private readonly long usualGap;
    private readonly long longestHold;

    /// <param name="stamps">The times of the readings, in order and all different.</param>
    /// <param name="areEnds">Whether each ends the time that it stands for.</param>
    /// <param name="periods">The periods wanted, from any origin.</param>
    /// <param name="usualGap">For how many seconds a reading holds beside a gap.</param>
    /// <param name="longestHold">The most seconds between two readings that are no gap.</param>
    public TimeAverage(long[] stamps, bool areEnds, TimeGrid periods, long usualGap, long longestHold)
    {
        this.stamps = stamps;
        this.areEnds = areEnds;
        this.usualGap = usualGap;
        this.longestHold = longestHold;
        var lead = areEnds ? 1 : 0;
        Grid = new TimeGrid(periods.Edge(periods.IndexOf(stamps[0] - lead)), periods.Step, periods.Zone);
        Count = Grid.CountTo(stamps[^1] + 1 - lead);
    }

    public TimeGrid Grid { get; }

    public int Count { get; }

    /// <summary>How often the readings stop for longer than one may hold.</summary>
    public int GapCount => Enumerable.Range(1, stamps.Length - 1).Count(i => stamps[i] - stamps[i - 1] > longestHold);

    /// <summary>The mean of each period, or the sum of amounts, which needs all of the period.</summary>
    public double[] Of(double[] readings, bool areAmounts)
    {
        var sums = new double[Count];
        var covered = new long[Count];
        for (var i = 0; i < readings.Length; i++)
        {
            var (start, end) = Held(i);
            var time = double.IsNaN(readings[i]) ? end : start;
            for (var period = Grid.IndexOf(start); time < end; period++)
            {
                var overlap = Math.Min(end, Grid.Edge(period + 1)) - time;
                sums[period] += readings[i] * ((double)overlap / (areAmounts ? end - start : Length(period)));
                covered[period] += overlap;
                time += overlap;
            }
        }

        for (var period = 0; period < Count; period++)
        {
            var coverage = (double)covered[period] / Length(period);
            sums[period] = coverage >= (areAmounts ? 1 : LeastCoverage) ? sums[period] / coverage : double.NaN;
        }

        return sums;
    }

    /// <summary>
    /// Running totals as a regular table would have them: a meter interpolated at the stamp of each period, or the last
    /// daily total within it.
    /// </summary>
    public double[] OfTotals(double[] readings, Accumulated kind)
    {
        int[] known = [.. Enumerable.Range(0, readings.Length).Where(i => !double.IsNaN(readings[i]))];
        var times = Array.ConvertAll(known, i => stamps[i]);
        return [.. Enumerable.Range(0, Count).Select(period => kind == Accumulated.Meter ? At(period) : Last(period))];

        double At(int period)
        {
            var time = Grid.Edge(areEnds ? period + 1 : period);
            var next = Timeline.CountBefore(times, time);
            if (next < times.Length && times[next] == time)
            {
                return readings[known[next]];
            }

            if (next == 0 || next == times.Length || times[next] - times[next - 1] > longestHold)
            {
                return double.NaN;
            }

            var share = (double)(time - times[next - 1]) / (times[next] - times[next - 1]);
            return double.Lerp(readings[known[next - 1]], readings[known[next]], share);
        }

        double Last(int period)
        {
            var end = Grid.Edge(period + 1);
            var last = Timeline.CountBefore(times, areEnds ? end + 1 : end) - 1;
            return last >= 0 && end - times[last] <= Math.Max(longestHold, Length(period))
                ? readings[known[last]]
                : double.NaN;
        }
    }

    /// <summary>The outermost reading holds to the edge of its period.</summary>
    private (long Start, long End) Held(int i)
    {
        if (areEnds)
        {
            return (i == 0 ? Grid.Edge(0) : stamps[i] - Hold(stamps[i] - stamps[i - 1]), stamps[i]);
        }

        return (stamps[i], i == stamps.Length - 1 ? Grid.Edge(Count) : stamps[i] + Hold(stamps[i + 1] - stamps[i]));
    }

    private long Hold(long gap) => gap <= longestHold ? gap : Math.Min(usualGap, gap);

    private long Length(long period) => Grid.Edge(period + 1) - Grid.Edge(period);
}
