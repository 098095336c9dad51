namespace EnergyMesh.Probability.Engine;

/// <summary>P(lower ≤ A(X) x ≤ upper), with its derivatives in the decision x.</summary>
public sealed class RandomMatrixProbability
{
    internal RandomMatrixProbability(RectangleProbability probability, double[] logGradient, bool gradientConverged)
    {
        Probability = probability;
        Converged = probability.Converged && gradientConverged;
        LogDecisionGradient = logGradient;
        DecisionGradient = Array.ConvertAll(logGradient, slope => probability.Value * slope);
    }

    /// <summary>The probability, with its derivatives in the rows' limits and in the mean of X.</summary>
    public RectangleProbability Probability { get; }

    /// <summary>False if the probability, or a conditional one behind the gradient, did not meet a tolerance.</summary>
    public bool Converged { get; }

    /// <summary>The derivative of the probability in each decision variable. Empty unless asked for.</summary>
    public IReadOnlyList<double> DecisionGradient { get; }

    /// <summary>The same of its logarithm.</summary>
    public IReadOnlyList<double> LogDecisionGradient { get; }
}
