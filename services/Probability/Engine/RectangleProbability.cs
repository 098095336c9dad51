using EnergyMesh.Probability.Engine.Routing;

namespace EnergyMesh.Probability.Engine;

/// <summary>P(lower ≤ X ≤ upper), with its accuracy and derivatives.</summary>
public sealed class RectangleProbability
{
    internal RectangleProbability(Answer answer, Moments moments)
    {
        var estimate = answer.Estimate;
        LogValue = Math.Min(estimate.LogProbability, 0);
        Value = Math.Exp(LogValue);
        RelativeErrorBound = estimate.RelativeError;
        Converged = estimate.Converged;
        Method = answer.Method;
        BlockCount = answer.BlockCount;
        SampleCount = estimate.SampleCount;
        Order = estimate.Order;
        StandardDeviations = moments.Deviations.AsReadOnly();
        Tilt = estimate.Tilt;
        Rounds = estimate.Rounds;
        Tallies = estimate.Tallies;
        if (estimate.LogGradient is { } gradient)
        {
            LogLowerGradient = Rescale(gradient.Lower, 1, moments);
            LogUpperGradient = Rescale(gradient.Upper, 1, moments);
            LowerGradient = Rescale(gradient.Lower, Value, moments);
            UpperGradient = Rescale(gradient.Upper, Value, moments);

            // Raising a mean is lowering both limits.
            double[] inMean = [.. gradient.Lower.Zip(gradient.Upper, (lower, upper) => 0 - lower - upper)];
            LogMeanGradient = moments.PullBack(Rescale(inMean, 1, moments));
            MeanGradient = moments.PullBack(Rescale(inMean, Value, moments));
        }
    }

    /// <summary>The probability.</summary>
    public double Value { get; }

    /// <summary>Its natural logarithm, which stays finite where a long product underflows.</summary>
    public double LogValue { get; }

    /// <summary>A bound on the absolute error of <see cref="Value"/>, at 99% confidence.</summary>
    public double ErrorBound => Value * RelativeErrorBound;

    /// <summary>The same as a share of the probability, which says more where that underflows.</summary>
    public double RelativeErrorBound { get; }

    /// <summary>False if the method reached its limit before it met a tolerance.</summary>
    public bool Converged { get; }

    /// <summary>The method that ran, or Genz's if any block needed it.</summary>
    public ProbabilityMethod Method { get; }

    /// <summary>The independent blocks of components that were integrated apart.</summary>
    public int BlockCount { get; }

    /// <summary>The points that Genz's method used.</summary>
    public int SampleCount { get; }

    /// <summary>The order in which Genz's method integrated the components. Empty for the recursion.</summary>
    public IReadOnlyList<int> Order { get; }

    /// <summary>How the points were moved towards a rare rectangle, for a fixed sample. May be empty.</summary>
    public IReadOnlyList<double> Tilt { get; }

    /// <summary>The estimate after each doubling of the sample.</summary>
    public IReadOnlyList<Round> Rounds { get; }

    /// <summary>What <see cref="EllipticalDistribution.Merge"/> needs of a shard.</summary>
    public IReadOnlyList<ShiftTally> Tallies { get; }

    /// <summary>The standard deviation of each component, by which its derivatives can be compared.</summary>
    public IReadOnlyList<double> StandardDeviations { get; }

    /// <summary>The derivative of <see cref="Value"/> in each lower limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> LowerGradient { get; } = [];

    /// <summary>The derivative of <see cref="Value"/> in each upper limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> UpperGradient { get; } = [];

    /// <summary>The derivative of <see cref="LogValue"/> in each lower limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> LogLowerGradient { get; } = [];

    /// <summary>The derivative of <see cref="LogValue"/> in each upper limit. Empty unless asked for.</summary>
    public IReadOnlyList<double> LogUpperGradient { get; } = [];

    /// <summary>The derivative of <see cref="Value"/> in each mean. Empty unless asked for.</summary>
    public IReadOnlyList<double> MeanGradient { get; } = [];

    /// <summary>The derivative of <see cref="LogValue"/> in each mean. Empty unless asked for.</summary>
    public IReadOnlyList<double> LogMeanGradient { get; } = [];

    private static double[] Rescale(double[] perDeviation, double factor, Moments moments)
    {
        var perUnit = new double[perDeviation.Length];
        for (var i = 0; i < perUnit.Length; i++)
        {
            perUnit[i] = moments.PerUnit(factor * perDeviation[i], i);
        }

        return perUnit;
    }
}
