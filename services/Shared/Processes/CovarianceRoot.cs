using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Processes;

public static class CovarianceRoot
{
    // Room for a singular matrix whose entries were rounded to six digits.
    private const double Tolerance = 1e-5;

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
}
