using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Input;

/// <summary>Checks a dense matrix. Every test is made on correlations, so that none depends on the units.</summary>
internal static class CovarianceMatrix
{
    /// <summary>A conditional variance below this share of the variance cannot be told from 0.</summary>
    public const double LeastVariance = 1e-14;

    private const int LargestKept = 1_000;
    private const double SymmetryTolerance = 1e-10;

    /// <summary>How far rounding in a singular matrix may take a conditional variance or covariance from 0.</summary>
    private const double RankTolerance = 1e-10;

    /// <summary>Splits a symmetric covariance matrix into standard deviations and correlations.</summary>
    public static (double[] Deviations, double[] Correlations) Standardise(ReadOnlySpan<double> covariance, int n)
    {
        if (covariance.Length != n * n)
        {
            var allowed = $"{n * n}: {n} rows of {n}, as the mean has {n}";
            throw Refusal.OfLength(GaussianInput.Covariance, covariance.Length, allowed);
        }

        DistributionChecks.Finite(GaussianInput.Covariance, covariance);
        var deviations = new double[n];
        var correlations = new double[n * n];
        for (var row = 0; row < n; row++)
        {
            var diagonal = (row * n) + row;
            if (covariance[diagonal] < 0)
            {
                const string Allowed = "a variance of at least 0";
                throw Refusal.OfValue(GaussianInput.Covariance, diagonal, covariance[diagonal], Allowed);
            }

            deviations[row] = Math.Sqrt(covariance[diagonal]);
            correlations[diagonal] = 1;
            for (var column = 0; column < row; column++)
            {
                var (below, above) = ((row * n) + column, (column * n) + row);
                var scale = deviations[row] * deviations[column];
                if (Math.Abs(covariance[below] - covariance[above]) > SymmetryTolerance * scale)
                {
                    var allowed = $"{covariance[above]}, as in row {column}, column {row}, for a symmetric matrix";
                    throw Refusal.OfValue(GaussianInput.Covariance, below, covariance[below], allowed);
                }

                if (scale == 0 && covariance[below] != 0)
                {
                    const string Allowed = "0 beside a variance of 0, or the matrix is indefinite";
                    throw Refusal.OfValue(GaussianInput.Covariance, below, covariance[below], Allowed);
                }

                correlations[below] = scale == 0 ? 0 : covariance[below] / scale;
                correlations[above] = correlations[below];
            }
        }

        return (deviations, correlations);
    }

    /// <summary>Checks the matrix now. A large factor is made again if rows or draws need it.</summary>
    public static Factor Factorise(double[] correlations, int n) => Cholesky(correlations, n, keeps: n <= LargestKept)
        ?? Factor.Deferred(() => Cholesky(correlations, n, keeps: true)!);

    /// <summary>
    /// Cholesky's factorisation, taking the largest conditional variance next. The matrix is positive semidefinite
    /// exactly when nothing is left of it once those variances are spent.
    /// </summary>
    private static Factor? Cholesky(double[] correlations, int n, bool keeps)
    {
        // A row's length is known only when it becomes the pivot. Until then it grows in memory that is freed at once.
        using var work = new AlignedBuffer<double>(n * n, isZeroed: false);
        var rows = new double[n][];
        var variances = Enumerable.Repeat(1.0, n).ToArray();
        var waiting = Enumerable.Range(0, n).ToList();
        var rank = 0;
        for (; waiting.Count > 0; rank++)
        {
            var pivot = waiting.MaxBy(i => variances[i]);
            if (variances[pivot] < LeastVariance * n)
            {
                break;
            }

            waiting.Remove(pivot);
            var deviation = Math.Sqrt(variances[pivot]);
            rows[pivot] = keeps ? [.. Known(pivot), deviation] : [];
            foreach (var i in waiting)
            {
                var loading = work.Span[(i * n) + rank] = Residual(i, pivot) / deviation;
                variances[i] -= loading * loading;
                if (!(variances[i] >= -RankTolerance))
                {
                    throw Indefinite($"component {i} would have {variances[i]:G2} of its variance left", rank + 1);
                }
            }
        }

        foreach (var i in waiting)
        {
            rows[i] = Known(i).ToArray();
            foreach (var j in waiting.TakeWhile(j => j < i).Where(j => !(Math.Abs(Residual(i, j)) <= RankTolerance)))
            {
                throw Indefinite($"components {j} and {i} would have a covariance but no variance", rank);
            }
        }

        return keeps ? Factor.OfRows(rows) : null;

        Span<double> Known(int i) => work.Span.Slice(i * n, rank);

        double Residual(int i, int j) => correlations[(j * n) + i] - Dense.Dot(Known(i), Known(j));
    }

    private static GaussianInputException Indefinite(string fault, int givenCount) => new(
        GaussianInput.Covariance,
        null,
        $"is indefinite: given {givenCount} of the others, {fault}. It must be positive semidefinite");
}
