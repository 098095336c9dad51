using System.Numerics.Tensors;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>
/// The load that a mix could carry on top of demand at a risk, per MW built. The promise is kept unless it is below 0.
/// It is the <see cref="Surplus"/> of independent periods, corrected to first order for their dependence.
/// </summary>
/// <param name="Year">The year.</param>
/// <param name="Promise">Gives the demand and the total.</param>
/// <param name="Target">The risk, as an <see cref="Intensity"/>.</param>
/// <param name="Clustering">The true intensity over that of independent periods. Shortfalls in spells lower it.</param>
/// <param name="Origin">The weights at which the model was fitted.</param>
/// <param name="Tilt">What the gradient of independent periods lacks there.</param>
internal sealed record SurplusModel(
    Year Year, Promise Promise, double Target, double Clustering, double[] Origin, double[] Tilt)
{
    public Surplus Independent(double[] shares) => new(
        Year,
        new Margins(Year, Promise.Weights(shares), RiskGauge.Blur),
        Math.Clamp(Target / Clustering, Intensity.Least, Intensity.Most));

    /// <returns>The surplus, its derivative in each weight, and the part of it that has curvature.</returns>
    public (double Value, double[] Gradient, Surplus Curved) At(double[] shares)
    {
        var (surplus, gradient) = (Independent(shares), new double[Tilt.Length]);
        TensorPrimitives.Add<double>(surplus.Gradient, Tilt, gradient);
        var correction = TensorPrimitives.Dot<double>(Tilt, surplus.Margins.Weights)
            - TensorPrimitives.Dot<double>(Tilt, Origin);
        return (surplus.Load + correction, gradient, surplus);
    }
}
