using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Probability.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A valid distribution in any of its forms, as a dense covariance and a source of draws.</summary>
internal sealed class GaussianQuantities
{
    private const int LanesAtOnce = 4;

    private readonly Lazy<float[][]> loadings;

    /// <exception cref="InvalidInputException">The covariance is not positive semidefinite.</exception>
    public GaussianQuantities(GaussianDistribution distribution, CancellationToken cancellation)
    {
        Mean = [.. distribution.Mean];
        Covariance = distribution switch
        {
            { Dense: { } dense } => [.. dense.Values.Chunk(Mean.Length)],
            { Markov: { } chain } => Chain(i => chain.StandardDeviations[i], i => chain.Correlations[i]),
            { Autoregressive: var process } => Chain(_ => process.StandardDeviation, _ => process.Correlation),
        };

        // A chain is always definite, so it is factored only for draws.
        loadings = distribution.Dense is null ? new(() => Factor(cancellation)) : new(Factor(cancellation));
    }

    public double[] Mean { get; }

    public double[][] Covariance { get; }

    public double Between(int first, int second) => Covariance[first][second];

    /// <summary>Single precision is enough for the distance from the mean, and has twice the lanes.</summary>
    public void Draw(uint seed, int stream, double[][] block)
    {
        var random = new NormalLanes(seed, stream);
        var normals = new Vector<float>[LanesAtOnce * loadings.Value.Max(row => row.Length)];
        var width = LanesAtOnce * Vector<float>.Count;
        for (var start = 0; start < Simulation.BlockSize; start += width)
        {
            for (var k = 0; k < normals.Length; k++)
            {
                normals[k] = random.Next();
            }

            for (var i = 0; i < Mean.Length; i++)
            {
                Combine(loadings.Value[i], normals, Mean[i], block[i].AsSpan(start, width));
            }
        }
    }

    private static void Combine(float[] weights, Vector<float>[] normals, double mean, Span<double> values)
    {
        Vector<float> a = default, b = default, c = default, d = default;
        for (var j = 0; j < weights.Length; j++)
        {
            var weight = new Vector<float>(weights[j]);
            var four = normals.AsSpan(LanesAtOnce * j, LanesAtOnce);
            a = Vector.MultiplyAddEstimate(weight, four[0], a);
            b = Vector.MultiplyAddEstimate(weight, four[1], b);
            c = Vector.MultiplyAddEstimate(weight, four[2], c);
            d = Vector.MultiplyAddEstimate(weight, four[3], d);
        }

        ReadOnlySpan<Vector<float>> sums = [a, b, c, d];
        TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<Vector<float>, float>(sums), values);
        TensorPrimitives.Add(values, mean, values);
    }

    private float[][] Factor(CancellationToken cancellation) => Array.ConvertAll(
        CovarianceRoot.Pivoted(Mean.Length, Between, cancellation) ?? throw new InvalidInputException(
            "uncertainty.gaussian.dense.values",
            "is not positive semidefinite: some weighted sum of the quantities would have a negative variance."),
        row => Array.ConvertAll(row, loading => (float)loading));

    private double[][] Chain(Func<int, double> deviation, Func<int, double> withNext)
    {
        var covariance = Array.ConvertAll(Mean, _ => new double[Mean.Length]);
        for (var i = 0; i < Mean.Length; i++)
        {
            var correlation = 1.0;
            for (var j = i; j >= 0; j--)
            {
                covariance[i][j] = covariance[j][i] = correlation * deviation(i) * deviation(j);
                correlation *= j > 0 ? withNext(j - 1) : 0;
            }
        }

        return covariance;
    }
}
