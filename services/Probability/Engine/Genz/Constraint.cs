using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>
/// One component in terms of independent standard normals Y: Scale × X[Component] = Y[i] + Σ Loadings[j] Y[j], over
/// j &lt; i, must stay within the limits. A negative scale turns a lone lower limit into an upper one.
/// </summary>
internal sealed record Constraint(int Component, double Scale, Interval Limits, double[] Loadings)
{
    /// <summary>i: the last variable that the component depends on.</summary>
    public int Variable => Loadings.Length;

    /// <summary>Scale × X[Component] at a point.</summary>
    public double At(ReadOnlySpan<double> y) => y[Variable] + Dense.Dot(Loadings, y);

    /// <summary>Adds a multiple of the gradient of <see cref="At"/>.</summary>
    public void AddTo(Span<double> sums, double factor)
    {
        Dense.AddScaled(Loadings, factor, sums);
        sums[Variable] += factor;
    }
}
