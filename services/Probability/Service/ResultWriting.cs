using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

/// <summary>Turns the engine's answer into a result with its report.</summary>
internal static class ResultWriting
{
    public static RectangleProbabilityResult ToResult(
        this RectangleProbability probability, RectangleProbabilityStudy study) => new()
        {
            Probability = probability.Value,
            LogProbability = probability.LogValue,
            ErrorBound = probability.ErrorBound,
            RelativeErrorBound = probability.RelativeErrorBound,
            LowerGradient = { probability.LowerGradient },
            UpperGradient = { probability.UpperGradient },
            LogLowerGradient = { probability.LogLowerGradient },
            LogUpperGradient = { probability.LogUpperGradient },
            MeanGradient = { probability.MeanGradient },
            LogMeanGradient = { probability.LogMeanGradient },
            StandardDeviations = { probability.LowerGradient.Count > 0 ? probability.StandardDeviations : [] },
            Method = probability.Method switch
            {
                ProbabilityMethod.Genz => Method.Genz,
                ProbabilityMethod.Markov => Method.Markov,
                _ => Method.Quadrature,
            },
            SampleCount = probability.SampleCount,
            Order = { probability.Order },
            Tilt = { probability.Tilt },
            Rounds = { probability.Rounds.Select(ToMessage) },
            Report = Describe(probability, study),
        };

    public static RectangleProbabilityResult ToResult(
        this RectangleCurvature curvature, RectangleProbabilityStudy study)
    {
        var result = curvature.Probability.ToResult(study);
        result.Hessian.Add(curvature.Hessian);
        result.LogHessian.Add(curvature.LogHessian);
        result.CovarianceGradient.Add(curvature.CovarianceGradient);
        result.Report.NoteDerivatives(curvature.Converged);
        return result;
    }

    /// <summary>Says so if only the conditional probabilities behind the derivatives fell short.</summary>
    public static void NoteDerivatives(this Report report, bool converged)
    {
        if (!converged && report.Termination == Termination.Converged)
        {
            report.Termination = Termination.LimitReached;
            report.Warnings.Add(
                "The probability met the tolerance, but some of the conditional probabilities behind its " +
                "derivatives did not within their share of the points. Loosen it.");
        }
    }

    public static string Name(ProbabilityMethod method) => method switch
    {
        ProbabilityMethod.Genz => "Genz's method with shifted lattices",
        ProbabilityMethod.Markov => "Markov recursion",
        _ => "Closed form or quadrature",
    };

    public static string Shortfall(RectangleProbability probability) => probability.Method == ProbabilityMethod.Genz
        ? $"The tolerance was not met within {probability.SampleCount:N0} points. Loosen it, or raise maxSampleCount."
        : "The tolerance was not met: it is finer than this method's full accuracy.";

    private static V1.Round ToMessage(Engine.Round round) => new()
    {
        SampleCount = round.SampleCount,
        LogProbability = round.LogProbability,
        RelativeErrorBound = round.RelativeError,
    };

    private static Report Describe(RectangleProbability probability, RectangleProbabilityStudy study)
    {
        var blocks = probability.BlockCount > 1 ? $", in {probability.BlockCount:N0} independent blocks" : "";
        var report = new Report
        {
            Method = Name(probability.Method) + blocks,
            Detail = Detail(probability),
            Termination = probability.Converged ? Termination.Converged : Termination.LimitReached,
        };
        if (Warning(probability) is { } warning)
        {
            report.Warnings.Add(warning);
        }

        if (probability.Method == ProbabilityMethod.Genz)
        {
            NoteSamplingDefaults(report, study, probability.StandardDeviations.Count);
        }

        if (study.Method == Method.Unspecified)
        {
            report.Default("method", "METHOD_AUTO");
        }

        return report;
    }

    private static string Detail(RectangleProbability probability)
    {
        var isSampled = probability.SampleCount > 0;
        var value = probability.Value == 0 && double.IsFinite(probability.LogValue)
            ? $"exp({probability.LogValue:G12}), to within a share of {probability.RelativeErrorBound:G2}"
            : $"{probability.Value.ToString(isSampled ? "G6" : "G12")}, to within {probability.ErrorBound:G2}";
        var sample = isSampled ? $" at 99% confidence, from {probability.SampleCount:N0} points" : "";
        return $"The probability is {value}{sample}.";
    }

    private static string? Warning(RectangleProbability probability) => probability switch
    {
        { LogValue: double.NegativeInfinity, Converged: false } =>
            $"None of {probability.SampleCount:N0} points fell within the limits. The probability is small, but " +
            "may be above 0. Raise maxSampleCount.",
        { LogValue: double.NegativeInfinity } =>
            "The rectangle has no width, its limits contradict each other, or it is over a million standard " +
            "deviations out. Its gradients are given as 0.",
        { Converged: false } => Shortfall(probability),
        _ => null,
    };

    private static void NoteSamplingDefaults(Report report, RectangleProbabilityStudy study, int dimension)
    {
        if (!study.HasSeed)
        {
            report.Default("seed", study.Seed);
        }

        if (study is { FixedSample: null, HasAbsoluteTolerance: false, HasRelativeTolerance: false })
        {
            report.Default("absoluteTolerance", RectangleOptions.DefaultAbsoluteTolerance);
        }

        if (study is { FixedSample: null, HasMaxSampleCount: false })
        {
            report.Default("maxSampleCount", RectangleOptions.DefaultMaxSampleCount(dimension));
        }
    }
}
