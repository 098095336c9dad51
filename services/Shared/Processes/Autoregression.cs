using System.Numerics.Tensors;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Processes;

/// <summary>The moments and paths of a process that has passed <see cref="ProcessChecks"/>.</summary>
public sealed class Autoregression
{
    private readonly AutoregressiveProcess process;
    private readonly double[] coefficients;
    private readonly double[] root;

    public Autoregression(AutoregressiveProcess process)
    {
        this.process = process;
        coefficients = [.. process.Coefficients];
        SeriesCount = process.Series.Count;
        PeriodCount = process.Series[0].Trend.Count;
        Order = coefficients.Length / (SeriesCount * SeriesCount);
        root = CovarianceRoot.Of(process.InnovationCovariance, SeriesCount)
            ?? throw new ArgumentException("The innovations' covariance is not semidefinite.", nameof(process));
    }

    public int SeriesCount { get; }

    public int PeriodCount { get; }

    public int Order { get; }

    /// <summary>The size of a residual of 1.</summary>
    public double Scale(int series, int t) => process.Series[series].Scale is { Count: > 0 } scale ? scale[t] : 1;

    /// <summary>The expected values given the last residuals, by series and then period.</summary>
    public double[][] Mean() => Path(innovation => Array.Clear(innovation));

    /// <summary>One path, by series and then period. It depends on nothing but the seed and the index.</summary>
    public double[][] Sample(uint seed, int index)
    {
        var (normals, draws) = (new NormalStream(seed, index), new double[SeriesCount]);
        return Path(innovation =>
        {
            normals.Fill(draws);
            for (var i = 0; i < SeriesCount; i++)
            {
                innovation[i] = TensorPrimitives.Dot<double>(Row(root, i), draws);
            }
        });
    }

    /// <summary>The standard deviations given the last residuals, by series and then period.</summary>
    public double[][] StandardDeviations(CancellationToken cancellation = default)
    {
        var (deviations, variances) = (Table(), new double[SeriesCount]);
        foreach (var (t, response) in Responses(cancellation).Index())
        {
            for (var i = 0; i < SeriesCount; i++)
            {
                variances[i] += TensorPrimitives.SumOfSquares(Row(response, i));
                deviations[i][t] = Scale(i, t) * Math.Sqrt(variances[i]);
            }
        }

        return deviations;
    }

    /// <summary>
    /// The covariance of all n = series × periods values, row after row. Series i in period t is component
    /// i × periods + t. The caller limits n, since the matrix has n² entries.
    /// </summary>
    public double[] Covariance(CancellationToken cancellation = default)
    {
        var responses = Responses(cancellation).ToArray();
        var size = SeriesCount * PeriodCount;
        var covariance = new double[checked(size * size)];
        for (var i = 0; i < SeriesCount; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var j = 0; j < SeriesCount; j++)
            {
                for (var lag = i <= j ? 0 : 1; lag < PeriodCount; lag++)
                {
                    // Cov(R[t], R[u]) = Cov(R[t - 1], R[u - 1]) + Θ[t] Θ[u]ᵀ.
                    var sum = 0.0;
                    for (var (t, u) = (0, lag); u < PeriodCount; t++, u++)
                    {
                        sum += TensorPrimitives.Dot(Row(responses[t], i), Row(responses[u], j));
                        var (row, column) = ((i * PeriodCount) + t, (j * PeriodCount) + u);
                        covariance[(row * size) + column] = sum * Scale(i, t) * Scale(j, u);
                        covariance[(column * size) + row] = covariance[(row * size) + column];
                    }
                }
            }
        }

        return covariance;
    }

    /// <summary>
    /// Θ[t], the k by k response of the residuals to standard noise t periods earlier: Θ[0] Θ[0]ᵀ is the innovations'
    /// covariance, and Θ[t] = A[1] Θ[t - 1] + ... + A[p] Θ[t - p].
    /// </summary>
    public IEnumerable<double[]> Responses(CancellationToken cancellation)
    {
        var k = SeriesCount;
        List<double[]> newestFirst = [root];
        yield return root;
        for (var t = 1; t < PeriodCount; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            var response = new double[k * k];
            for (var entry = 0; entry < Math.Min(t, Order) * k * k; entry++)
            {
                if (coefficients[entry] != 0)
                {
                    var row = response.AsSpan(entry / k % k * k, k);
                    var earlier = Row(newestFirst[entry / (k * k)], entry % k);
                    TensorPrimitives.MultiplyAdd(earlier, coefficients[entry], row, row);
                }
            }

            newestFirst.Insert(0, response);
            if (newestFirst.Count > Order)
            {
                newestFirst.RemoveAt(newestFirst.Count - 1);
            }

            yield return response;
        }
    }

    private double[][] Path(Action<double[]> drawInnovation)
    {
        var k = SeriesCount;
        var (values, innovation, residuals) = (Table(), new double[k], new double[(Order + PeriodCount) * k]);
        foreach (var (i, series) in process.Series.Index())
        {
            foreach (var (t, residual) in series.LastResiduals.Index())
            {
                residuals[(t * k) + i] = residual;
            }
        }

        for (var t = 0; t < PeriodCount; t++)
        {
            drawInnovation(innovation);
            for (var i = 0; i < k; i++)
            {
                var residual = innovation[i];
                for (var lag = 0; lag < Order; lag++)
                {
                    residual += TensorPrimitives.Dot(
                        Row(coefficients, (lag * k) + i), Row(residuals, Order + t - 1 - lag));
                }

                residuals[((Order + t) * k) + i] = residual;
                values[i][t] = process.Series[i].Trend[t] + (Scale(i, t) * residual);
            }
        }

        return values;
    }

    private ReadOnlySpan<double> Row(double[] matrix, int row) => matrix.AsSpan(row * SeriesCount, SeriesCount);

    private double[][] Table() => [.. process.Series.Select(_ => new double[PeriodCount])];
}
