using System.Numerics.Tensors;
using EnergyMesh.Probability.Engine.Input;

namespace EnergyMesh.Probability.Engine.Derivatives;

/// <summary>
/// A(X) x is T(x) X + c(x), with T and c linear in x (van Ackooij, section 4.2). That is a Gaussian with one
/// component for each row, however many columns A has.
/// </summary>
internal sealed class MatrixProduct
{
    private const int MaxTermCount = 1_000_000;

    private readonly Moments source;
    private readonly MatrixTerm[] terms;
    private readonly double[][] rows;
    private readonly int columnCount;

    public MatrixProduct(
        Moments source,
        ReadOnlySpan<MatrixTerm> terms,
        ReadOnlySpan<double> decision,
        int rowCount,
        CancellationToken cancellation)
    {
        Check(terms, decision, rowCount, source.Dimension);
        (this.source, this.terms, columnCount) = (source, terms.ToArray(), decision.Length);
        rows = [.. Enumerable.Range(0, rowCount).Select(_ => new double[source.Dimension])];
        var (constants, sizes) = (new double[rowCount], new double[rowCount]);
        foreach (var term in terms)
        {
            ref var entry = ref term.Component is { } k ? ref rows[term.Row][k] : ref constants[term.Row];
            var value = term.Coefficient * decision[term.Column];
            entry += value;
            sizes[term.Row] += term.Component is null ? Math.Abs(value) : 0;
        }

        Moments = source.Transform(rows, cancellation).Plus(constants, sizes);
        if (Array.FindIndex(Moments.Mean, mean => !double.IsFinite(mean)) is >= 0 and var row)
        {
            throw new GaussianInputException(GaussianInput.Rows, null, $"overflows in row {row}; rescale it");
        }
    }

    public Moments Moments { get; }

    /// <summary>
    /// The rows have the mean T μ + c and the covariance T Σ T'. With g and H the gradient and Hessian in that mean,
    /// ∂P/∂c = g and ∂P/∂T = g μ' + H T Σ.
    /// </summary>
    public double[] LogGradient(RectangleProbability probability, LimitHessian hessian)
    {
        var gradient = new double[columnCount];
        foreach (var ofRow in terms.GroupBy(term => term.Row))
        {
            var i = ofRow.Key;
            var weights = new double[source.Dimension];
            for (var j = 0; j < rows.Length; j++)
            {
                var curvature = Moments.PerUnit(Moments.PerUnit(hessian.InMeans(i, j), i), j);
                TensorPrimitives.MultiplyAdd(rows[j], curvature, weights, weights);
            }

            var spread = source.CovarianceWith(weights);
            var slope = -(probability.LogLowerGradient[i] + probability.LogUpperGradient[i]);
            foreach (var term in ofRow)
            {
                var perEntry = term.Component is { } k ? (slope * source.Mean[k]) + spread[k] : slope;
                gradient[term.Column] += term.Coefficient * perEntry;
            }
        }

        return gradient;
    }

    private static void Check(ReadOnlySpan<MatrixTerm> terms, ReadOnlySpan<double> decision, int rowCount, int n)
    {
        if (rowCount < 1 || rowCount > DistributionChecks.MostRows(n))
        {
            var allowed = $"one for each row, from 1 to {DistributionChecks.MostRows(n)}";
            throw Refusal.OfLength(GaussianInput.Lower, rowCount, allowed);
        }

        if (decision.Length is 0 or > MaxTermCount)
        {
            throw Refusal.OfLength(GaussianInput.Decision, decision.Length, $"from 1 to {MaxTermCount}");
        }

        if (terms.Length is 0 or > MaxTermCount)
        {
            throw Refusal.OfLength(GaussianInput.Terms, terms.Length, $"from 1 to {MaxTermCount}");
        }

        DistributionChecks.Finite(GaussianInput.Decision, decision);
        for (var i = 0; i < terms.Length; i++)
        {
            var (row, column, coefficient, component) = terms[i];
            var fault = Outside("row", row, rowCount)
                ?? Outside("column", column, decision.Length)
                ?? Outside("component", component ?? 0, n)
                ?? (double.IsFinite(coefficient) ? null : $"has the coefficient {coefficient}; it must be finite");
            if (fault is not null)
            {
                throw new GaussianInputException(GaussianInput.Terms, i, fault);
            }
        }

        static string? Outside(string place, int index, int count) =>
            index >= 0 && index < count ? null : $"has {place} {index}; it must be from 0 to {count - 1}";
    }
}
