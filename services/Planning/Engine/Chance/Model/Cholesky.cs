using System.Numerics.Tensors;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Factors a covariance as L Lᵀ with pivoting, so that it may be singular.</summary>
internal static class Cholesky
{
    private const double Rounding = 1e-12;
    private const double Indefinite = 1e-10;

    /// <returns>
    /// Each quantity's loadings on independent standard normals, without the zeros at their end, so that the longest
    /// has the rank. Null if the matrix is not positive semidefinite.
    /// </returns>
    public static double[][]? Factor(int size, Func<int, int, double> covariance, CancellationToken cancellation)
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
