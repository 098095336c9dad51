namespace EnergyMesh.Probability.Engine;

/// <summary>A rectangle in standard units, under a Gaussian or, with degrees of freedom, a t distribution.</summary>
internal sealed record StandardProblem(Correlation Correlation, Interval[] Rectangle, double? DegreesOfFreedom)
{
    public int Dimension => Rectangle.Length;

    public bool IsGaussian => DegreesOfFreedom is null;
}
