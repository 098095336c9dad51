namespace EnergyMesh.Probability.Engine;

/// <summary>How a probability is computed.</summary>
public enum ProbabilityMethod
{
    /// <summary>The recursion if the covariance is Markov, however it was given. Otherwise Genz's method.</summary>
    Auto,

    /// <summary>Genz's separation of variables with randomised quasi-Monte Carlo.</summary>
    Genz,

    /// <summary>The exact recursion, for a Markov covariance only.</summary>
    Markov,
}
