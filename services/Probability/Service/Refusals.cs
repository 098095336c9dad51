using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

/// <summary>Names what the engine refuses by its JSON path in the request.</summary>
/// <param name="distribution">The distribution as it was given, whose form decides the names of its parts.</param>
/// <param name="study">The path of the study with its dot, if the request has more than the study.</param>
internal sealed class Refusals(GaussianDistribution? distribution, string study = "")
{
    public const string InStudy = "study.";

    /// <summary>The path of the message that holds the limits, with its dot.</summary>
    public Func<GaussianInput, string>? LimitsIn { get; init; }

    /// <summary>The path of the matrix whose rows the limits bound.</summary>
    public string? Rows { get; init; }

    public T Name<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (GaussianInputException refusal)
        {
            var field = Field(refusal.Input);
            throw new InvalidInputException(refusal.Index is { } i ? $"{field}[{i}]" : field, $"{refusal.Reason}.");
        }
    }

    public InvalidInputException Of(string field, string description) => new(study + field, description);

    private string Field(GaussianInput input) => input switch
    {
        GaussianInput.Lower => $"{LimitsIn?.Invoke(input) ?? study}lower",
        GaussianInput.Upper => $"{LimitsIn?.Invoke(input) ?? study}upper",
        GaussianInput.Rows => Rows ?? $"{study}rows",
        GaussianInput.Terms => "terms",
        GaussianInput.Decision => "decision",
        GaussianInput.DrawCount => "drawCount",
        GaussianInput.ShardIndex => "shardIndex",
        GaussianInput.ShardCount => "shardCount",
        GaussianInput.Shards => "shards",
        _ => study + FieldOfStudy(input),
    };

    private string FieldOfStudy(GaussianInput input) => (input, distribution) switch
    {
        (GaussianInput.Mean, _) => "distribution.mean",
        (GaussianInput.StandardDeviation, { Markov: not null }) => "distribution.markov.standardDeviations",
        (GaussianInput.StandardDeviation, _) => "distribution.autoregressive.standardDeviation",
        (GaussianInput.Correlation, { Markov: not null }) => "distribution.markov.correlations",
        (GaussianInput.Correlation, { Autoregressive: not null }) => "distribution.autoregressive.correlation",
        (GaussianInput.Correlation or GaussianInput.Covariance, _) => "distribution.dense.values",
        (GaussianInput.DegreesOfFreedom, _) => "degreesOfFreedom",
        (GaussianInput.Method, _) => "method",
        (GaussianInput.AbsoluteTolerance, _) => "absoluteTolerance",
        (GaussianInput.RelativeTolerance, _) => "relativeTolerance",
        (GaussianInput.MaxSampleCount, _) => "maxSampleCount",
        (GaussianInput.SampleCount, _) => "fixedSample.sampleCount",
        (GaussianInput.Order, _) => "fixedSample.order",
        (GaussianInput.Tilt, _) => "fixedSample.tilt",
        (GaussianInput.Hessian, _) => "hessian",
        (GaussianInput.Level, _) => "level",
        (GaussianInput.Sides, _) => "sides",
        _ => throw new UnreachableException($"No field of a request sets {input}."),
    };
}
