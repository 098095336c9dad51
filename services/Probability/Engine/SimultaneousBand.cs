namespace EnergyMesh.Probability.Engine;

/// <summary>The limits mean ± Multiplier × standard deviation, which all components keep at once.</summary>
public sealed class SimultaneousBand
{
    internal SimultaneousBand()
    {
    }

    /// <summary>The equicoordinate quantile, in standard deviations.</summary>
    public double Multiplier { get; internal init; }

    /// <summary>A bound on its error, to first order and at 99% confidence.</summary>
    public double MultiplierErrorBound { get; internal init; }

    /// <summary>The lower limits. Empty for a ceiling.</summary>
    public IReadOnlyList<double> Lower { get; internal init; } = [];

    /// <summary>The upper limits. Empty for a floor.</summary>
    public IReadOnlyList<double> Upper { get; internal init; } = [];

    /// <summary>The probability of the band as it was found.</summary>
    public RectangleProbability Coverage { get; internal init; } = null!;

    /// <summary>The multiplier that gives the level to each component alone.</summary>
    public double PointwiseMultiplier { get; internal init; }

    /// <summary>The probability that all components keep that narrower band at once.</summary>
    public double PointwiseCoverage { get; internal init; }

    /// <summary>False if a limit on the points or the steps came before the tolerance.</summary>
    public bool Converged { get; internal init; }
}
