using System.Numerics.Tensors;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>The Gaussian vector (R, D) of a year or a day: the assets' capacity factors, and then demand.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Covariance">Its covariance, row after row.</param>
internal sealed record Moments(double[] Mean, double[] Covariance)
{
    public ReadOnlySpan<double> Row(int series) => Covariance.AsSpan(series * Mean.Length, Mean.Length);

    /// <summary>The mean of a weighted sum of the leading series.</summary>
    public double MeanOf(ReadOnlySpan<double> weights) => TensorPrimitives.Dot(Mean.AsSpan(0, weights.Length), weights);

    /// <summary>The variance of a weighted sum of the leading series, and its covariance with each of them.</summary>
    public double VarianceOf(ReadOnlySpan<double> weights, Span<double> covariances)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            covariances[i] = TensorPrimitives.Dot(Row(i)[..weights.Length], weights);
        }

        return Math.Max(0, TensorPrimitives.Dot(covariances, weights));
    }

    public double VarianceOf(ReadOnlySpan<double> weights) => VarianceOf(weights, new double[weights.Length]);
}
