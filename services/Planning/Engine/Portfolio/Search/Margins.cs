using System.Numerics.Tensors;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>The Gaussian margin wᵀ(R, D) in each period of a year.</summary>
internal sealed class Margins
{
    private readonly double[] slopes;

    /// <param name="year">The year.</param>
    /// <param name="weights">w.</param>
    /// <param name="blur">A standard deviation that is added to each, so that none is 0.</param>
    public Margins(Year year, double[] weights, double blur)
    {
        var (count, k) = (year.Periods.Length, weights.Length);
        (Weights, Mean, Deviation, slopes) = (weights, new double[count], new double[count], new double[count * k]);
        foreach (var (t, period) in year.Periods.Index())
        {
            var slope = slopes.AsSpan(t * k, k);
            Mean[t] = period.MeanOf(weights);
            Deviation[t] = Math.Sqrt(period.VarianceOf(weights, slope) + (blur * blur));
            TensorPrimitives.Divide(slope, Deviation[t], slope);
        }
    }

    public double[] Weights { get; }

    public double[] Mean { get; }

    public double[] Deviation { get; }

    public int Count => Mean.Length;

    /// <summary>The derivative of a period's standard deviation in each weight.</summary>
    public ReadOnlySpan<double> Slope(int t) => slopes.AsSpan(t * Weights.Length, Weights.Length);

    /// <summary>How many standard deviations a period's mean lies above an extra load.</summary>
    public double Score(int t, double load) => (Mean[t] - load) / Deviation[t];
}
