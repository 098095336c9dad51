namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>
/// One separated variable: a standard normal Y[i] that must keep Y[i] + Σ Loadings[j] Y[j], over j &lt; i, within
/// the limits. That sum is Scale × X[Component]. A negative scale turns a lone lower limit into an upper one.
/// </summary>
internal sealed record Variable(int Component, double Scale, Interval Limits, double[] Loadings)
{
    /// <summary>Below this width, density × width is more accurate than a difference of Φ.</summary>
    public bool IsNarrow => Limits.Width < 1e-5;
}
