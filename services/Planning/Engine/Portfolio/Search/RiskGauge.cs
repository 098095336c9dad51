using System.Numerics.Tensors;
using EnergyMesh.Planning.Engine.HydroWind;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Measures the risk of a mix, and models the constraint near it. For one period both are exact.</summary>
internal sealed class RiskGauge(Year year, uint seed, CancellationToken cancellation)
{
    /// <summary>Smooths the tip of the cone, where a margin is certain. It is a share of the total.</summary>
    public const double Blur = 1e-8;

    // Beyond it, too few of the sample's years are left without a shortfall to tell how shortfalls cluster.
    private const double MostSampledIntensity = 4;
    private const int MostRefits = 4;

    private readonly ShortfallSample? sample = year.Periods.Length > 1 ? new(year, seed, cancellation) : null;

    public bool IsExact => sample is null;

    /// <summary>The chance of a shortfall in any period, as an <see cref="Intensity"/>.</summary>
    public Estimate IntensityOf(double[] weights, double blur = Blur)
    {
        var margins = new Margins(year, weights, blur);
        return sample?.IntensityOf(margins) ?? new(Intensity.OfScore(margins.Score(0, load: 0)), 0);
    }

    /// <summary>The chance of a shortfall in any period, without the blur that the search needs.</summary>
    public Estimate RiskOf(double[] weights)
    {
        var (intensity, error) = IntensityOf(weights, Blur / 100);
        return new Estimate(Intensity.ToRisk(intensity), Math.Min(1, error * Math.Exp(-intensity)));
    }

    /// <summary>
    /// A smooth model of the surplus at an intensity, which has the sample's value and gradient at these shares.
    /// </summary>
    /// <param name="promise">Gives the demand and the total.</param>
    /// <param name="intensity">The risk that is accepted.</param>
    /// <param name="shares">Where to fit the model.</param>
    /// <param name="clustering">A guess at <see cref="SurplusModel.Clustering"/>.</param>
    public SurplusModel ModelAt(Promise promise, double intensity, double[] shares, double clustering)
    {
        var weights = promise.Weights(shares);
        var model = new SurplusModel(year, promise, intensity, clustering, weights, Tilt: new double[weights.Length]);
        for (var refit = 0; refit < MostRefits && sample is not null && intensity <= MostSampledIntensity; refit++)
        {
            var surplus = model.Independent(shares);
            var (measured, gradient) = sample.Measure(surplus.Margins, surplus.Load);
            var miss = measured / intensity;
            TensorPrimitives.Subtract<double>(gradient ?? surplus.Gradient, surplus.Gradient, model.Tilt);
            model = model with { Clustering = Math.Clamp(model.Clustering * miss, 0.5 / year.Periods.Length, 4) };
            if (Math.Abs(miss - 1) < 0.02)
            {
                break;
            }
        }

        return model;
    }
}
