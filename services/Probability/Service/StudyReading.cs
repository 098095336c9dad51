using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

/// <summary>Turns a study into the engine's arguments. The engine checks the numbers.</summary>
internal static class StudyReading
{
    public static Gaussian ToGaussian(this RectangleProbabilityStudy study) => study.Distribution switch
    {
        { Dense: { } dense, Mean: var mean } => Gaussian.Dense([.. mean], [.. dense.Values]),
        { Autoregressive.HasCorrelation: false } => throw new InvalidInputException(
            "distribution.autoregressive.correlation", "is missing; it must be above -1 and below 1."),
        { Autoregressive: { } process, Mean: var mean } =>
            Gaussian.Autoregressive([.. mean], process.StandardDeviation, process.Correlation),
        { Markov: { } chain, Mean: var mean } =>
            Gaussian.Markov([.. mean], [.. chain.StandardDeviations], [.. chain.Correlations]),
        null => throw new InvalidInputException("distribution", "is missing; it must have a mean and a covariance."),
        _ => throw new InvalidInputException(
            "distribution", "has no covariance; it must have one of dense, autoregressive and markov."),
    };

    public static RectangleOptions ToOptions(this RectangleProbabilityStudy study) => new()
    {
        Method = study.Method switch
        {
            Method.Unspecified or Method.Auto => ProbabilityMethod.Auto,
            Method.Genz => ProbabilityMethod.Genz,
            Method.Markov => ProbabilityMethod.Markov,
            _ => throw new InvalidInputException(
                "method", $"is {study.Method}; it must be METHOD_AUTO, METHOD_GENZ or METHOD_MARKOV."),
        },
        AbsoluteTolerance = study.HasAbsoluteTolerance ? study.AbsoluteTolerance : null,
        RelativeTolerance = study.HasRelativeTolerance ? study.RelativeTolerance : null,
        Gradient = study.Gradient,
        Seed = study.Seed,
        MaxSampleCount = study.HasMaxSampleCount ? study.MaxSampleCount : null,
        FixedSample = study.FixedSample is { } sample ? new(sample.SampleCount, sample.Order) : null,
    };
}
