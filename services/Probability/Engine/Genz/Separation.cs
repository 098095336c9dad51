using System.Numerics.Tensors;
using EnergyMesh.Probability.Engine.Input;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>
/// Separates the variables by a pivoted Cholesky factorisation. The order is that of Genz and Bretz: next comes the
/// component least likely to be within its limits, with those before it at their conditional means.
/// </summary>
internal sealed class Separation
{
    private readonly List<Variable> variables = [];

    public Separation(
        Correlation correlation,
        Interval[] rectangle,
        IReadOnlyList<int>? frozenOrder,
        CancellationToken cancellation)
    {
        var isFrozen = frozenOrder is { Count: > 0 };
        int[] components = isFrozen ? [.. frozenOrder!] : [.. Enumerable.Range(0, rectangle.Length)];

        // A component without limits integrates to 1, wherever it stands in the order.
        var bounded = Array.FindAll(components, component => rectangle[component].IsBounded);
        var waiting = bounded.Select(component => new Candidate(component, rectangle[component], bounded.Length))
            .ToList();
        var correlations = new double[rectangle.Length];
        while (waiting.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var pivot = isFrozen ? waiting[0] : waiting.MinBy(candidate => ScalarNormal.Mass(candidate.Conditional))!;
            waiting.Remove(pivot);
            correlation.CopyRow(pivot.Component, correlations);
            Eliminate(pivot, waiting, correlations);
        }

        Order = isFrozen
            ? components
            : [.. variables.Select(variable => variable.Component), .. components.Except(bounded)];
    }

    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>A permutation of all components, with or without limits.</summary>
    public int[] Order { get; }

    /// <summary>The logarithm of the integrand at the conditional means: a first guess at log P.</summary>
    public double TypicalLogValue { get; private set; }

    private void Eliminate(Candidate pivot, List<Candidate> waiting, double[] correlations)
    {
        var column = variables.Count;
        var known = pivot.Factor.AsSpan(0, column);
        var deviation = pivot.Deviation;
        var sign = pivot.Limits.HasUpper ? 1 : -1;
        var scale = sign / deviation;
        var loadings = new double[column];
        TensorPrimitives.Multiply(known, scale, loadings);
        variables.Add(new Variable(pivot.Component, scale, pivot.Limits.Times(scale), loadings));
        TypicalLogValue += Math.Log(ScalarNormal.Mass(pivot.Conditional));

        var typicalValue = sign * ScalarNormal.Mean(pivot.Conditional);
        foreach (var candidate in waiting)
        {
            var explained = TensorPrimitives.Dot<double>(candidate.Factor.AsSpan(0, column), known);
            candidate.Condition(column, scale * (correlations[candidate.Component] - explained), typicalValue);
        }
    }

    /// <summary>A component that is not yet integrated, with its row of the Cholesky factor so far.</summary>
    private sealed class Candidate(int component, Interval limits, int columnCount)
    {
        private double mean;
        private double variance = 1;

        public int Component => component;

        public Interval Limits => limits;

        public double[] Factor { get; } = new double[columnCount];

        public double Deviation => Math.Sqrt(Math.Max(variance, CovarianceMatrix.LeastVariance));

        /// <summary>The limits in conditional standard deviations from the conditional mean.</summary>
        public Interval Conditional => limits.Minus(mean).Times(1 / Deviation);

        public void Condition(int column, double loading, double value)
        {
            Factor[column] = loading;
            mean += loading * value;
            variance -= loading * loading;
        }
    }
}
