using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>
/// Separates the variables by a pivoted Cholesky factorisation. The order is that of Genz and Bretz: next comes the
/// component least likely to be within its limits, with those before it at their conditional means.
/// </summary>
internal sealed class Separation
{
    /// <summary>A pivot with less than this share of the largest variance left would magnify rounding.</summary>
    private const double LeastPivotShare = 1e-4;

    /// <summary>Fewer entries of the factor than this are read before another thread would have woken.</summary>
    private const int LeastSharedEntries = 60_000;

    private readonly List<Variable> variables = [];
    private readonly List<Constraint> constraints = [];

    /// <summary>Keeps to the given order, if there is one. Components without limits are usually left out.</summary>
    public Separation(
        Correlation correlation,
        Interval[] rectangle,
        IReadOnlyList<int>? frozenOrder,
        CancellationToken cancellation,
        int threadCount = 1,
        bool keepsUnbounded = false)
    {
        var isFrozen = frozenOrder is { Count: > 0 };
        int[] components = isFrozen ? [.. frozenOrder!] : [.. Enumerable.Range(0, rectangle.Length)];

        // A component without limits integrates to 1, wherever it stands in the order.
        var kept = Array.FindAll(components, component => keepsUnbounded || rectangle[component].IsBounded);

        // An odd number of cache lines to a row spreads a column over the cache.
        var stride = 8 * (((kept.Length + 7) / 8) | 1);
        using var factors = new AlignedBuffer<double>(kept.Length * stride, isZeroed: false);
        var waiting = kept.Select((each, row) => new Candidate(each, rectangle[each], factors, row * stride)).ToList();
        var correlations = new double[rectangle.Length];
        while (waiting.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var pivot = NextPivot(waiting, isFrozen);
            waiting.Remove(pivot);
            correlation.CopyRow(pivot.Component, correlations);
            Explain(pivot, waiting, correlations, threadCount);
            Eliminate(pivot, waiting, correlations);
        }

        Order = isFrozen ? components : [.. constraints.Select(each => each.Component), .. components.Except(kept)];
    }

    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>The constraints of all variables, in their order.</summary>
    public IReadOnlyList<Constraint> Constraints => constraints;

    public bool IsSingular => constraints.Count > variables.Count;

    /// <summary>A permutation of all components, with or without limits.</summary>
    public int[] Order { get; }

    /// <summary>The logarithm of the integrand at the conditional means: a first guess at log P.</summary>
    public double TypicalLogValue { get; private set; }

    /// <summary>The logarithm of the least factor of that integrand.</summary>
    public double LeastLogMass { get; private set; }

    [MethodImpl(AggressiveOptimization)]
    private static Candidate NextPivot(List<Candidate> waiting, bool isFrozen)
    {
        var largest = 0.0;
        foreach (var candidate in waiting)
        {
            largest = Math.Max(largest, candidate.Variance);
        }

        var (best, least, nearest) = ((Candidate?)null, 0.0, double.PositiveInfinity);
        foreach (var candidate in waiting)
        {
            if (candidate.Variance < LeastPivotShare * largest)
            {
                continue;
            }

            if (isFrozen)
            {
                return candidate;
            }

            // Of the components with one limit, only one that is nearer to it than all before needs its Φ.
            var interval = candidate.Conditional;
            if (interval.HasLower != interval.HasUpper)
            {
                var room = Math.Min(-interval.Lower, interval.Upper);
                if (room >= nearest)
                {
                    continue;
                }

                nearest = room;
            }

            var logMass = ScalarNormal.LogMass(interval);
            (best, least) = best is null || logMass < least ? (candidate, logMass) : (best, least);
        }

        return best!;
    }

    /// <summary>Turns the pivot's correlations into covariances given the variables so far: the cubic work.</summary>
    private void Explain(Candidate pivot, List<Candidate> waiting, double[] correlations, int threadCount)
    {
        var column = variables.Count;
        var partCount = (int)Math.Clamp((long)column * waiting.Count / LeastSharedEntries, 1, threadCount);
        if (partCount == 1)
        {
            RunPart(0);
        }
        else
        {
            Parallel.For(0, partCount, RunPart);
        }

        [MethodImpl(AggressiveOptimization)]
        void RunPart(int part)
        {
            for (var k = part * waiting.Count / partCount; k < (part + 1) * waiting.Count / partCount; k++)
            {
                correlations[waiting[k].Component] -= Dense.Dot(pivot.Factor(column), waiting[k].Factor(column));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Eliminate(Candidate pivot, List<Candidate> waiting, double[] covariances)
    {
        var column = variables.Count;
        var sign = pivot.Limits.HasUpper ? 1 : -1;
        var scale = sign / Math.Sqrt(pivot.Variance);
        var typical = ScalarNormal.Truncate(pivot.Conditional, 0);
        TypicalLogValue += typical.LogMass;
        LeastLogMass = Math.Min(LeastLogMass, typical.LogMass);

        List<Constraint> own = [pivot.ToConstraint(column, scale)];
        foreach (var candidate in waiting)
        {
            var loading = scale * covariances[candidate.Component];
            candidate.Condition(column, loading, sign * typical.Mean, pivot, scale);
            if (candidate.IsDetermined)
            {
                own.Add(candidate.ToConstraint(column, 1 / loading));
            }
        }

        waiting.RemoveAll(candidate => candidate.IsDetermined);
        variables.Add(new Variable(constraints.Count, [.. own]));
        constraints.AddRange(own);
    }
}
