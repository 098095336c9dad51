using System.Numerics;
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

    private readonly List<Variable> variables = [];
    private readonly List<Constraint> constraints = [];

    /// <summary>Factorises in the given order, if there is one. Components without limits are usually left out.</summary>
    public Separation(
        Correlation correlation,
        Interval[] rectangle,
        IReadOnlyList<int>? frozenOrder,
        CancellationToken cancellation,
        bool keepsUnbounded = false)
    {
        var isFrozen = frozenOrder is { Count: > 0 };
        int[] components = isFrozen ? [.. frozenOrder!] : [.. Enumerable.Range(0, rectangle.Length)];

        // A component without limits integrates to 1, wherever it stands in the order.
        var kept = Array.FindAll(components, component => keepsUnbounded || rectangle[component].IsBounded);
        var waiting = kept.Select(component => new Candidate(component, rectangle[component])).ToList();
        var correlations = new double[rectangle.Length];
        while (waiting.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var pivot = NextPivot(waiting, isFrozen);
            waiting.Remove(pivot);
            correlation.CopyRow(pivot.Component, correlations);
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

    [MethodImpl(AggressiveOptimization)]
    private void Eliminate(Candidate pivot, List<Candidate> waiting, double[] correlations)
    {
        var column = variables.Count;
        var known = pivot.Factor(column);
        var sign = pivot.Limits.HasUpper ? 1 : -1;
        var scale = sign / Math.Sqrt(pivot.Variance);
        var typical = ScalarNormal.Truncate(pivot.Conditional, 0);
        TypicalLogValue += typical.LogMass;

        List<Constraint> own = [pivot.ToConstraint(column, scale)];
        foreach (var candidate in waiting)
        {
            var loading = scale * (correlations[candidate.Component] - Dense.Dot(known, candidate.Factor(column)));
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

    /// <summary>A component that is not yet integrated, with its row of the Cholesky factor so far.</summary>
    /// <remarks>
    /// Its variance is wᵀ C w, where w takes away its regression on the pivots, so the rounding of C can move it by
    /// about |w|² units in the last place. Four random probes go through the same elimination, and measure |w|².
    /// </remarks>
    private sealed class Candidate(int component, Interval limits)
    {
        /// <summary>The variance that rounding alone can leave, for each unit of the probes' squares.</summary>
        private const double Rounding = 2e-14;

        private double[] factor = new double[16];
        private double mean;
        private Vector4 probes = new(Probe(component, 0), Probe(component, 1), Probe(component, 2), Probe(component, 3));

        public int Component => component;

        public Interval Limits => limits;

        public double Variance { get; private set; } = 1;

        /// <summary>Whether the variables so far leave it no variance of its own.</summary>
        public bool IsDetermined => Variance <= Rounding * (4 + probes.LengthSquared());

        /// <summary>The limits in conditional standard deviations from the conditional mean.</summary>
        public Interval Conditional => limits.Minus(mean).Times(1 / Math.Sqrt(Variance));

        public ReadOnlySpan<double> Factor(int length) => factor.AsSpan(0, length);

        [MethodImpl(AggressiveInlining)]
        public void Condition(int column, double loading, double value, Candidate pivot, double pivotScale)
        {
            if (column == factor.Length)
            {
                Array.Resize(ref factor, 2 * column);
            }

            factor[column] = loading;
            mean += loading * value;
            Variance -= loading * loading;
            probes -= (float)(loading * pivotScale) * pivot.probes;
        }

        public Constraint ToConstraint(int column, double scale)
        {
            var loadings = new double[column];
            Dense.AddScaled(Factor(column), scale, loadings);
            return new Constraint(component, scale, limits.Times(scale), loadings);
        }

        private static float Probe(int component, int index) => (int)SplitMix.At((ulong)component, index) * 8e-10f;
    }
}
