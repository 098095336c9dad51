using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;
using static Google.Protobuf.UnsafeCollectionOperations;

namespace EnergyMesh.Probability.Service;

/// <summary>Turns a study into the engine's arguments. The engine checks the numbers.</summary>
internal static class StudyReading
{
    public static Gaussian ToGaussian(this GaussianDistribution? distribution, Refusals refusals) => distribution switch
    {
        { Dense: { } dense, Mean: var mean } => Gaussian.Dense([.. mean], AsSpan(dense.Values)),
        { Autoregressive.HasCorrelation: false } => throw refusals.Of(
            "distribution.autoregressive.correlation", "is missing; it must be above -1 and below 1."),
        { Autoregressive: { } process, Mean: var mean } =>
            Gaussian.Autoregressive([.. mean], process.StandardDeviation, process.Correlation),
        { Markov: { } chain, Mean: var mean } =>
            Gaussian.Markov([.. mean], [.. chain.StandardDeviations], [.. chain.Correlations]),
        null => throw refusals.Of("distribution", "is missing; it must have a mean and a covariance."),
        _ => throw refusals.Of(
            "distribution", "has no covariance; it must have one of dense, autoregressive and markov."),
    };

    public static EllipticalDistribution WithTails(this Gaussian gaussian, bool isT, double degreesOfFreedom) =>
        isT ? gaussian.ToStudentT(degreesOfFreedom) : gaussian;

    /// <summary>The vector that the study's limits bound: X, or its rows.</summary>
    public static EllipticalDistribution ToBounded(
        this RectangleProbabilityStudy study, Refusals refusals, CancellationToken cancellation)
    {
        if (study is { Hessian: true, HasDegreesOfFreedom: true })
        {
            throw refusals.Of("hessian", "is for a Gaussian only; leave out either it or degreesOfFreedom.");
        }

        var gaussian = study.Distribution.ToGaussian(refusals);
        var bounded = study.Rows.Count == 0
            ? gaussian
            : gaussian.Transform(Matrix(study.Rows, gaussian.Dimension, refusals), cancellation);
        return bounded.WithTails(study.HasDegreesOfFreedom, study.DegreesOfFreedom);
    }

    /// <summary>A single number in a study file arrives as one limit for each component, whatever the rows.</summary>
    public static double[] Limits(this RectangleProbabilityStudy study, IReadOnlyList<double> side) =>
        study.Limits(side, study.Rows.Count);

    public static double[] Limits(this RectangleProbabilityStudy study, IReadOnlyList<double> side, int rowCount) =>
        rowCount > 0 && side.Count == study.Distribution.Mean.Count && side.All(limit => limit == side[0])
            ? [.. Enumerable.Repeat(side[0], rowCount)]
            : [.. side];

    public static RectangleOptions ToOptions(this RectangleProbabilityStudy study, Refusals refusals) => new()
    {
        Method = study.Method switch
        {
            Method.Unspecified or Method.Auto => ProbabilityMethod.Auto,
            Method.Genz => ProbabilityMethod.Genz,
            Method.Markov => ProbabilityMethod.Markov,
            _ => throw refusals.Of(
                "method", $"is {study.Method}; it must be METHOD_AUTO, METHOD_GENZ or METHOD_MARKOV."),
        },
        AbsoluteTolerance = study.HasAbsoluteTolerance ? study.AbsoluteTolerance : null,
        RelativeTolerance = study.HasRelativeTolerance ? study.RelativeTolerance : null,
        Gradient = study.Gradient,
        Seed = study.Seed,
        MaxSampleCount = study.HasMaxSampleCount ? study.MaxSampleCount : null,
        FixedSample = study.FixedSample is { } sample ? new(sample.SampleCount, sample.Order, sample.Tilt) : null,
    };

    private static double[] Matrix(IReadOnlyList<Row> rows, int dimension, Refusals refusals)
    {
        foreach (var (i, row) in rows.Index())
        {
            if (row.Coefficients.Count != dimension)
            {
                throw refusals.Of(
                    $"rows[{i}].coefficients",
                    $"has {row.Coefficients.Count} values; it must have {dimension}, like the mean.");
            }

            foreach (var (j, value) in row.Coefficients.Index().Where(entry => !double.IsFinite(entry.Item)))
            {
                throw refusals.Of($"rows[{i}].coefficients[{j}]", $"is {value}; it must be a finite number.");
            }
        }

        return [.. rows.SelectMany(row => row.Coefficients)];
    }
}
