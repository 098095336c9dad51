using System.Numerics.Tensors;
using EnergyMesh.Forecasting.V1;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Processes;

/// <summary>The autoregression, integrated up to a year: the portfolio note's second way to annual moments.</summary>
public static class YearlySum
{
    private const int MostEarlierYears = 5;
    private const double Faded = 1e-7;

    /// <summary>
    /// The stationary covariance of the means of scale × R over n periods. They are Σ W[t] E[t], where, backwards in
    /// time, W[t] = diag(scale[t]) / n + W[t + 1] A[1] + ... + W[t + p] A[p]. Earlier ones count until they fade.
    /// </summary>
    /// <param name="process">Has A and the covariance of E.</param>
    /// <param name="scales">By series and then period of the year.</param>
    /// <param name="cancellation">Stops the sum.</param>
    public static Matrix<double> Covariance(
        AutoregressiveProcess process, double[][] scales, CancellationToken cancellation) =>
        Sum(process, scales, MostEarlierYears, cancellation);

    /// <summary>The covariance of the means over the process's own periods, given its last residuals.</summary>
    public static Matrix<double> CovarianceAhead(AutoregressiveProcess process, CancellationToken cancellation)
    {
        var scales = process.Series.Select(one => one.Scale.Count > 0 ? one.Scale : one.Trend.Select(_ => 1.0));
        return Sum(process, [.. scales.Select(Enumerable.ToArray)], earlierYears: 0, cancellation);
    }

    private static Matrix<double> Sum(
        AutoregressiveProcess process, double[][] scales, int earlierYears, CancellationToken cancellation)
    {
        var (k, n) = (scales.Length, scales[0].Length);
        var lags = process.Coefficients.Chunk(k * k).ToArray();
        var (noise, sum, spread) = (process.InnovationCovariance.ToArray(), new double[k * k], new double[k * k]);
        var later = Enumerable.Range(0, lags.Length + 1).Select(_ => new double[k * k]).ToList();

        // Each series is measured in its own mean scale, so that one threshold tells when all have faded.
        var units = Array.ConvertAll(scales, scale => Math.Max(scale.Average(), double.Epsilon));
        for (var t = n - 1; t >= 0 || (t > -earlierYears * n && !later.TrueForAll(HasFaded)); t--)
        {
            cancellation.ThrowIfCancellationRequested();
            var weights = later[^1];
            Array.Clear(weights);
            for (var i = 0; t >= 0 && i < k; i++)
            {
                weights[(i * k) + i] = scales[i][t] / units[i];
            }

            for (var lag = 0; lag < lags.Length; lag++)
            {
                AddProduct(later[lag], lags[lag], weights, k);
            }

            Array.Clear(spread);
            AddProduct(weights, noise, spread, k);
            Transpose(spread, k);
            AddProduct(weights, spread, sum, k);
            later.RemoveAt(later.Count - 1);
            later.Insert(0, weights);
        }

        return Matrix<double>.Build.Dense(
            k, k, (i, j) => units[i] * units[j] * sum[(Math.Max(i, j) * k) + Math.Min(i, j)] / n / n);
    }

    private static bool HasFaded(double[] weights) => Math.Abs(TensorPrimitives.MaxMagnitude<double>(weights)) < Faded;

    // Skipping what is negligible makes one autoregression for each series k times cheaper than one for all.
    private static void AddProduct(double[] left, double[] right, double[] sum, int k)
    {
        for (var entry = 0; entry < left.Length; entry++)
        {
            if (Math.Abs(left[entry]) > Faded * Faded)
            {
                var row = sum.AsSpan(entry / k * k, k);
                TensorPrimitives.MultiplyAdd(right.AsSpan(entry % k * k, k), left[entry], row, row);
            }
        }
    }

    private static void Transpose(double[] matrix, int k)
    {
        for (var i = 0; i < k; i++)
        {
            for (var j = 0; j < i; j++)
            {
                (matrix[(i * k) + j], matrix[(j * k) + i]) = (matrix[(j * k) + i], matrix[(i * k) + j]);
            }
        }
    }
}
