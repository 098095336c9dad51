using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// Counts for <see cref="ShortfallSample"/>. A year is x[t], its margin above the load in standard deviations. To
/// condition it on x[t] = y, each other day u moves by ρ(u, t) (y - x[t]).
/// </summary>
internal sealed class ShortfallTally
{
    // Beyond it a day's chance of a shortfall is 0 or 1 to all the digits that count.
    private const double MostScore = 30;
    private const double GoldenRatio = 0.6180339887498949;

    private readonly Margins margins;
    private readonly float[] correlations;
    private readonly int memory;
    private readonly double[] scores;
    private readonly double[] chances;
    private readonly float[] densities;

    // For each day, stratified draws of x below 0: one for each year of a group.
    private readonly float[][] depths;

    // By group and day: the years with no earlier shortfall, as they are and given one on that day.
    private readonly int[][] unbroken;
    private readonly int[][] first;

    // By day, over the years in which that day alone is at x = 0: their number, and their x as it was drawn.
    private readonly Vector<float>[] edgeCounts;
    private readonly Vector<float>[] edgeSums;

    // By series, over those days and years: the departures as they were drawn, times the density at x = 0.
    private readonly Vector<float>[] edgeDepartures;

    private readonly float[] weights;
    private readonly Vector<float>[] x;
    private readonly Vector<float>[] leastBefore;
    private readonly Vector<float>[] leastFrom;

    public ShortfallTally(Margins margins, double load, float[] correlations, int groupCount, int blocksPerGroup)
    {
        var (days, strata) = (margins.Count, blocksPerGroup * Vector<float>.Count);
        (this.margins, this.correlations, memory) = (margins, correlations, correlations.Length / days);
        scores = [.. Enumerable.Range(0, days).Select(t => Math.Clamp(margins.Score(t, load), -MostScore, MostScore))];
        chances = Array.ConvertAll(scores, score => Normal.CDF(0, 1, -score));
        var heights = scores.Zip(margins.Deviation, (score, spread) => Normal.PDF(0, 1, score) / spread).ToArray();
        var highest = heights.Max();
        densities = Array.ConvertAll(heights, height => (float)(height / highest));
        depths = [.. scores.Select((score, t) => Enumerable.Range(0, strata)
            .Select(stratum => chances[t] * (stratum + ((0.5 + (t * GoldenRatio)) % 1)) / strata)
            .Select(level => (float)(score + Normal.InvCDF(0, 1, level)))
            .ToArray())];

        (unbroken, first) = (Table(), Table());
        (edgeCounts, edgeSums, edgeDepartures) = (Lanes(days), Lanes(days), Lanes(margins.Weights.Length));
        (x, leastBefore, leastFrom) = (Lanes(days), Lanes(days + 1), Lanes(days + 1));
        weights = Array.ConvertAll(margins.Weights, weight => (float)weight);

        int[][] Table() => [.. Enumerable.Range(0, groupCount).Select(_ => new int[days])];

        static Vector<float>[] Lanes(int count) => new Vector<float>[count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vector<float>[] block, int group, int place, bool withEdge)
    {
        Standardise(block);
        for (var t = 0; t < x.Length; t++)
        {
            var depth = new Vector<float>(depths[t], place * Vector<float>.Count);
            unbroken[group][t] += Vector.CountWhereAllBitsSet(Covers(leastBefore[t]));
            first[group][t] += Vector.CountWhereAllBitsSet(Covers(LeastBefore(t, depth - x[t])));
            if (withEdge)
            {
                AddEdge(block, t, Covers(Vector.MinNative(LeastBefore(t, -x[t]), LeastAfter(t, -x[t]))));
            }
        }
    }

    /// <summary>The sum over days of -log(1 - the chance of a shortfall given none before).</summary>
    public double IntensityWithout(int group)
    {
        var sum = 0.0;
        for (var t = 0; t < x.Length; t++)
        {
            var (given, all) = (0, 0);
            for (var other = 0; other < first.Length; other++)
            {
                (given, all) = other == group ? (given, all) : (given + first[other][t], all + unbroken[other][t]);
            }

            sum += Intensity.OfRisk(Math.Min(1 - 1e-12, all == 0 ? chances[t] : chances[t] * given / all));
        }

        // The year is no safer than its worst day.
        return Math.Max(sum, Intensity.OfScore(scores.Min()));
    }

    /// <summary>
    /// The mean of (R, D) on the edge of the event, where one day has no margin and all others have some. A change of
    /// the weights moves the edge by that much, as a change of the load moves it by 1.
    /// </summary>
    public double[]? Gradient(Year year)
    {
        var (gradient, mass) = (Array.ConvertAll(edgeDepartures, sum => (double)Vector.Sum(sum)), 0.0);
        for (var t = 0; t < x.Length; t++)
        {
            var (count, sum) = (densities[t] * Vector.Sum(edgeCounts[t]), densities[t] * Vector.Sum(edgeSums[t]));
            TensorPrimitives.MultiplyAdd(year.Periods[t].Mean, count, gradient, gradient);
            TensorPrimitives.MultiplyAdd(margins.Slope(t), -sum, gradient, gradient);
            mass += count;
        }

        return mass > 0 ? Array.ConvertAll(gradient, sum => sum / mass) : null;
    }

    private static Vector<int> Covers(Vector<float> least) => Vector.GreaterThanOrEqual(least, Vector<float>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardise(Vector<float>[] block)
    {
        var (days, k) = (x.Length, weights.Length);
        leastBefore[0] = leastFrom[days] = new Vector<float>(float.MaxValue);
        for (var t = 0; t < days; t++)
        {
            var day = block.AsSpan(t * k, k);
            var sum = Vector<float>.Zero;
            for (var i = 0; i < day.Length; i++)
            {
                sum = Vector.MultiplyAddEstimate(day[i], new Vector<float>(weights[i]), sum);
            }

            x[t] = (sum / (float)margins.Deviation[t]) + new Vector<float>((float)scores[t]);
            leastBefore[t + 1] = Vector.MinNative(leastBefore[t], x[t]);
        }

        for (var t = days - 1; t >= 0; t--)
        {
            leastFrom[t] = Vector.MinNative(leastFrom[t + 1], x[t]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<float> LeastBefore(int t, Vector<float> move)
    {
        var reach = Math.Min(memory - 1, t);
        var least = leastBefore[t - reach];
        for (var lag = 1; lag <= reach; lag++)
        {
            var correlation = new Vector<float>(correlations[(t * memory) + lag]);
            least = Vector.MinNative(least, Vector.MultiplyAddEstimate(correlation, move, x[t - lag]));
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<float> LeastAfter(int t, Vector<float> move)
    {
        var reach = Math.Min(memory - 1, x.Length - 1 - t);
        var least = leastFrom[t + reach + 1];
        for (var lag = 1; lag <= reach; lag++)
        {
            var correlation = new Vector<float>(correlations[((t + lag) * memory) + lag]);
            least = Vector.MinNative(least, Vector.MultiplyAddEstimate(correlation, move, x[t + lag]));
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEdge(Vector<float>[] block, int t, Vector<int> isAlone)
    {
        var counted = Vector.ConditionalSelect(isAlone, Vector<float>.One, Vector<float>.Zero);
        edgeCounts[t] += counted;
        edgeSums[t] += counted * x[t];
        var weight = counted * densities[t];
        var day = block.AsSpan(t * weights.Length, weights.Length);
        for (var i = 0; i < day.Length; i++)
        {
            edgeDepartures[i] = Vector.MultiplyAddEstimate(day[i], weight, edgeDepartures[i]);
        }
    }
}
