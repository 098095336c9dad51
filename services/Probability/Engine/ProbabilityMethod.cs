namespace EnergyMesh.Probability.Engine;

/// <summary>How a probability is computed.</summary>
public enum ProbabilityMethod
{
    /// <summary>The most accurate method that suits each independent block of components.</summary>
    Auto,

    /// <summary>Genz's separation of variables with randomised quasi-Monte Carlo.</summary>
    Genz,

    /// <summary>The exact recursion, for a Markov covariance only.</summary>
    Markov,

    /// <summary>A closed form or quadrature. <see cref="Auto"/> chooses it, and it cannot be asked for.</summary>
    Quadrature,
}
