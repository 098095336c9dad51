namespace EnergyMesh.Probability.Engine;

/// <summary>P(lower ≤ X ≤ upper), with its accuracy and derivatives.</summary>
public sealed class RectangleProbability
{
    internal RectangleProbability(Estimate estimate, ProbabilityMethod method, ReadOnlySpan<double> deviations)
    {
        LogValue = Math.Min(estimate.LogProbability, 0);
        Value = Math.Exp(LogValue);
        ErrorBound = Value * estimate.RelativeError;
        Converged = estimate.Converged;
        Method = method;
        SampleCount = estimate.SampleCount;
        Order = estimate.Order;
        if (estimate.LogGradient is { } gradient)
        {
            LogLowerGradient = Rescale(gradient.Lower, 1, deviations);
            LogUpperGradient = Rescale(gradient.Upper, 1, deviations);
            LowerGradient = Rescale(gradient.Lower, Value, deviations);
            UpperGradient = Rescale(gradient.Upper, Value, deviations);
        }
    }

    /// <summary>The probability.</summary>
    public double Value { get; }

    /// <summary>Its natural logarithm, which stays finite where a long product underflows.</summary>
    public double LogValue { get; }

    /// <summary>A bound on the absolute error of <see cref="Value"/>, at 99% confidence.</summary>
    public double ErrorBound { get; }

    /// <summary>False if the method reached its limit before it met a tolerance.</summary>
    public bool Converged { get; }

    /// <summary>The method that ran: never <see cref="ProbabilityMethod.Auto"/>.</summary>
    public ProbabilityMethod Method { get; }

    /// <summary>The points that Genz's method used.</summary>
    public int SampleCount { get; }

    /// <summary>The order in which Genz's method integrated the components. Empty for the recursion.</summary>
    public IReadOnlyList<int> Order { get; }

    /// <summary>The derivative of <see cref="Value"/> in each lower limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> LowerGradient { get; } = [];

    /// <summary>The derivative of <see cref="Value"/> in each upper limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> UpperGradient { get; } = [];

    /// <summary>The derivative of <see cref="LogValue"/> in each lower limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> LogLowerGradient { get; } = [];

    /// <summary>The derivative of <see cref="LogValue"/> in each upper limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> LogUpperGradient { get; } = [];

    private static double[] Rescale(double[] perDeviation, double factor, ReadOnlySpan<double> deviations)
    {
        var perUnit = new double[perDeviation.Length];
        for (var i = 0; i < perUnit.Length; i++)
        {
            perUnit[i] = factor * perDeviation[i] / deviations[i];
        }

        return perUnit;
    }
}
