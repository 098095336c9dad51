using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Processes;

/// <summary>Factors a covariance, which may be singular, as L Lᵀ.</summary>
public static class CovarianceRoot
{
    // Room for a singular matrix whose entries were rounded to six digits.
    private const double Tolerance = 1e-5;

    // The shares of a variance that end the pivoting, and that may then be left unexplained.
    private const double Rounding = 1e-12;
    private const double Indefinite = 1e-10;

    /// <summary>
    /// A matrix L with L Lᵀ equal to a symmetric covariance, both row after row, or null if there is none. It comes
    /// from the eigenvectors of the correlation, so that series of very different sizes keep their precision.
    /// </summary>
    public static double[]? Of(IReadOnlyList<double> covariance, int size)
    {
        var deviations = Enumerable.Range(0, size).Select(i => Math.Sqrt(covariance[(i * size) + i])).ToArray();
        var correlation = Matrix<double>.Build.Dense(size, size, (i, j) =>
            covariance[(i * size) + j] is var entry and not 0 ? entry / deviations[i] / deviations[j] : 0);
        if (!correlation.ForAll(entry => Math.Abs(entry) <= 1 + Tolerance))
        {
            return null;
        }

        var spectrum = correlation.Evd(Symmetricity.Symmetric);
        var values = spectrum.D.Diagonal();
        return values.Minimum() < -Tolerance
            ? null
            : spectrum.EigenVectors
                .MapIndexed((i, j, entry) => deviations[i] * entry * Math.Sqrt(Math.Max(0, values[j])))
                .ToRowMajorArray();
    }

    /// <summary>
    /// Cholesky's factor, with pivoting. It forgives no rounded entries, but is quick for thousands of quantities.
    /// </summary>
    /// <returns>
    /// Each quantity's loadings on independent standard normals, without the zeros at their end, so that the longest
    /// has the rank. Null if the matrix is not positive semidefinite.
    /// </returns>
    public static double[][]? Pivoted(int size, Func<int, int, double> covariance, CancellationToken cancellation)
    {
        double[] variances = [.. Enumerable.Range(0, size).Select(i => covariance(i, i))];
        var loadings = Array.ConvertAll(variances, _ => new double[size]);
        var left = Array.ConvertAll(variances, variance => variance > 0 ? 1.0 : 0);
        var open = Enumerable.Range(0, size).ToList();
        var rank = 0;
        for (; open.Count > 0 && open.MaxBy(i => left[i]) is var pivot && left[pivot] > Rounding; rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            open.Remove(pivot);
            var deviation = Math.Sqrt(left[pivot] * variances[pivot]);
            foreach (var i in open.Where(i => variances[i] > 0))
            {
                loadings[i][rank] = Residual(i, pivot) / deviation;
                left[i] -= loadings[i][rank] * loadings[i][rank] / variances[i];
            }

            loadings[pivot] = [.. loadings[pivot].AsSpan(0, rank), deviation];
        }

        foreach (var i in open)
        {
            cancellation.ThrowIfCancellationRequested();
            loadings[i] = loadings[i][..rank];
            var others = variances[i] > 0 ? open : Enumerable.Range(0, size);
            if (!others.All(j => Math.Abs(Residual(i, j)) <= Indefinite * Math.Sqrt(variances[i] * variances[j])))
            {
                return null;
            }
        }

        return loadings;

        double Residual(int i, int j)
        {
            var count = Math.Min(rank, Math.Min(loadings[i].Length, loadings[j].Length));
            var shared = TensorPrimitives.Dot<double>(loadings[i].AsSpan(0, count), loadings[j].AsSpan(0, count));
            return covariance(i, j) - shared;
        }
    }

    public static int Rank(double[][] loadings) => loadings.Select(row => row.Length).DefaultIfEmpty().Max();
}
