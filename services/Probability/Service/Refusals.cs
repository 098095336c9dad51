using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

/// <summary>Names what the engine refuses by its JSON path in the study.</summary>
internal static class Refusals
{
    public static InvalidInputException InTermsOf(this GaussianInputException refusal, RectangleProbabilityStudy study)
    {
        var field = (refusal.Input, study.Distribution) switch
        {
            (GaussianInput.Mean, _) => "distribution.mean",
            (GaussianInput.StandardDeviation, { Markov: not null }) => "distribution.markov.standardDeviations",
            (GaussianInput.StandardDeviation, _) => "distribution.autoregressive.standardDeviation",
            (GaussianInput.Correlation, { Markov: not null }) => "distribution.markov.correlations",
            (GaussianInput.Correlation, { Autoregressive: not null }) => "distribution.autoregressive.correlation",
            (GaussianInput.Correlation or GaussianInput.Covariance, _) => "distribution.dense.values",
            (GaussianInput.Lower, _) => "lower",
            (GaussianInput.Upper, _) => "upper",
            (GaussianInput.Method, _) => "method",
            (GaussianInput.AbsoluteTolerance, _) => "absoluteTolerance",
            (GaussianInput.RelativeTolerance, _) => "relativeTolerance",
            (GaussianInput.MaxSampleCount, _) => "maxSampleCount",
            (GaussianInput.SampleCount, _) => "fixedSample.sampleCount",
            (GaussianInput.Order, _) => "fixedSample.order",
            _ => throw new UnreachableException($"No field of a study sets {refusal.Input}.", refusal),
        };
        var path = refusal.Index is { } index ? $"{field}[{index}]" : field;
        return new InvalidInputException(path, $"{refusal.Reason}.");
    }
}
