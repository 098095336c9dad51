using EnergyMesh.Probability.Engine.Input;

namespace EnergyMesh.Probability.Engine;

/// <summary>
/// A multivariate t vector, mean + (G - mean) / √(χ²/ν) for a Gaussian G. It is made by
/// <see cref="Gaussian.ToStudentT"/>. Its covariance is G's times ν / (ν - 2).
/// </summary>
public sealed class MultivariateT : EllipticalDistribution
{
    internal MultivariateT(Moments moments, double degreesOfFreedom)
        : base(moments, degreesOfFreedom)
    {
        DistributionChecks.DegreesOfFreedom(degreesOfFreedom, moments.Dimension);
        DegreesOfFreedom = degreesOfFreedom;
    }

    /// <summary>ν. The fewer, the heavier the tails.</summary>
    public double DegreesOfFreedom { get; }

    public override MultivariateT Transform(ReadOnlySpan<double> rows, CancellationToken cancellation = default) =>
        new(Moments.Transform(DistributionChecks.Rows(rows, Dimension), cancellation), DegreesOfFreedom);
}
