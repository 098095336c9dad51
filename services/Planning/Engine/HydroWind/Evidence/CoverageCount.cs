using System.Numerics;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>On how many simulated wind paths a plan covers demand.</summary>
internal sealed class CoverageCount(float[] thresholds)
{
    // A fixed number of streams gives the same counts for any number of threads.
    private const int StreamCount = 16;

    private readonly Vector<int>[] shortfalls = new Vector<int>[thresholds.Length];
    private Vector<int> failures;

    public int PathCount { get; private set; }

    public double Share => (PathCount - Vector.Sum(failures)) / (double)PathCount;

    /// <summary>Tries all plans on the same paths.</summary>
    public static CoverageCount[] Simulate(
        WindSimulator wind, IEnumerable<Plan> plans, int pathCount, CancellationToken cancellation)
    {
        var thresholds = plans.Select(plan => wind.Thresholds(plan.SupportMw)).ToArray();
        var totals = Fresh();
        Parallel.For(0, StreamCount, new ParallelOptions { CancellationToken = cancellation }, stream =>
        {
            var (counts, paths) = (Fresh(), new Vector<float>[wind.PeriodCount]);
            foreach (var kept in wind.Draw(paths, 1 + stream, (pathCount + stream) / StreamCount, cancellation))
            {
                foreach (var count in counts)
                {
                    count.Add(paths, kept);
                }
            }

            lock (totals)
            {
                foreach (var (total, count) in totals.Zip(counts))
                {
                    total.Add(count);
                }
            }
        });
        return totals;

        CoverageCount[] Fresh() => [.. thresholds.Select(limits => new CoverageCount(limits))];
    }

    /// <summary>The counts, with Wilson's 99% interval around the share.</summary>
    public ReliabilitySimulation Describe()
    {
        var (lower, upper) = Wilson.Interval(Share, PathCount);
        return new ReliabilitySimulation
        {
            PathCount = PathCount,
            Lower = lower,
            Upper = upper,
            ShortfallShare = { shortfalls.Select(count => Vector.Sum(count) / (double)PathCount) },
        };
    }

    // A true lane is -1, so subtracting a mask counts it.
    private void Add(Vector<float>[] paths, Vector<int> kept)
    {
        var failed = Vector<int>.Zero;
        for (var t = 0; t < paths.Length; t++)
        {
            var isShort = kept & Vector.LessThan(paths[t], new Vector<float>(thresholds[t]));
            shortfalls[t] -= isShort;
            failed |= isShort;
        }

        failures -= failed;
        PathCount += Vector.CountWhereAllBitsSet(kept);
    }

    private void Add(CoverageCount other)
    {
        for (var t = 0; t < shortfalls.Length; t++)
        {
            shortfalls[t] += other.shortfalls[t];
        }

        failures += other.failures;
        PathCount += other.PathCount;
    }
}
