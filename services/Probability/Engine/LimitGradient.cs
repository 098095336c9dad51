namespace EnergyMesh.Probability.Engine;

/// <summary>Derivatives with respect to the lower and the upper limit of each component.</summary>
internal sealed class LimitGradient(int dimension)
{
    public double[] Lower { get; } = new double[dimension];

    public double[] Upper { get; } = new double[dimension];

    /// <summary>Sets the derivatives of X from those of sign × X, whose limits a negative sign swaps.</summary>
    public void Set(int component, double sign, double lower, double upper)
    {
        // Subtracting from 0, unlike negating, leaves no -0 in the result.
        Lower[component] = sign > 0 ? lower : 0 - upper;
        Upper[component] = sign > 0 ? upper : 0 - lower;
    }
}
