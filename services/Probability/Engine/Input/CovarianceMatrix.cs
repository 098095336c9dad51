using System.Numerics.Tensors;

namespace EnergyMesh.Probability.Engine.Input;

/// <summary>Checks a dense matrix. Every test is made on correlations, so that none depends on the units.</summary>
internal static class CovarianceMatrix
{
    /// <summary>A conditional variance below this share of the variance cannot be told from 0.</summary>
    public const double LeastVariance = 1e-14;

    private const double SymmetryTolerance = 1e-10;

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
            if (covariance[diagonal] <= 0)
            {
                throw Refusal.OfValue(GaussianInput.Covariance, diagonal, covariance[diagonal], "a variance above 0");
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

                correlations[below] = covariance[below] / scale;
                correlations[above] = correlations[below];
            }
        }

        return (deviations, correlations);
    }

    /// <summary>Cholesky's factorisation succeeds exactly when the matrix is positive definite.</summary>
    public static void CheckPositiveDefinite(double[] correlations, int n)
    {
        var factor = new double[n][];
        for (var i = 0; i < n; i++)
        {
            var row = factor[i] = new double[i + 1];
            for (var j = 0; j < i; j++)
            {
                var explained = TensorPrimitives.Dot<double>(row.AsSpan(0, j), factor[j].AsSpan(0, j));
                row[j] = (correlations[(i * n) + j] - explained) / factor[j][j];
            }

            var variance = 1 - TensorPrimitives.SumOfSquares<double>(row);
            if (!(variance >= LeastVariance))
            {
                var fault = variance > -LeastVariance * n ? "singular" : "indefinite";
                var reason = $"is {fault} in its first {i + 1} rows and columns; it must be positive definite";
                throw new GaussianInputException(GaussianInput.Covariance, null, reason);
            }

            row[i] = Math.Sqrt(variance);
        }
    }
}
