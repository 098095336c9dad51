using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

/// <summary>Turns the engine's answer into a result with its report.</summary>
internal static class ResultWriting
{
    public static RectangleProbabilityResult ToResult(
        this RectangleProbability probability,
        RectangleProbabilityStudy study)
    {
        var isGenz = probability.Method == ProbabilityMethod.Genz;
        var report = isGenz ? GenzReport(probability, study) : MarkovReport(probability);
        report.Termination = probability.Converged ? Termination.Converged : Termination.LimitReached;
        if (study.Method == Method.Unspecified)
        {
            report.Default("method", "METHOD_AUTO");
        }

        if (double.IsNegativeInfinity(probability.LogValue))
        {
            report.Warnings.Add(
                "The rectangle has no width, or is too far out for this method. Its gradients are given as 0.");
        }

        return new RectangleProbabilityResult
        {
            Probability = probability.Value,
            LogProbability = probability.LogValue,
            ErrorBound = probability.ErrorBound,
            LowerGradient = { probability.LowerGradient },
            UpperGradient = { probability.UpperGradient },
            LogLowerGradient = { probability.LogLowerGradient },
            LogUpperGradient = { probability.LogUpperGradient },
            Method = isGenz ? Method.Genz : Method.Markov,
            SampleCount = probability.SampleCount,
            Order = { probability.Order },
            Report = report,
        };
    }

    private static Report MarkovReport(RectangleProbability probability)
    {
        var report = new Report
        {
            Method = "Markov recursion",
            Detail = $"The probability is {probability.Value:G12}, to within {probability.ErrorBound:G2}.",
        };
        if (!probability.Converged)
        {
            report.Warnings.Add("The tolerance was not met: it is finer than the recursion's full accuracy.");
        }

        return report;
    }

    private static Report GenzReport(RectangleProbability probability, RectangleProbabilityStudy study)
    {
        var report = new Report
        {
            Method = "Genz's method with shifted lattices",
            Detail = $"The probability is {probability.Value:G6}, to within {probability.ErrorBound:G2} " +
                $"at 99% confidence, from {probability.SampleCount:N0} points.",
        };
        if (!probability.Converged)
        {
            report.Warnings.Add(
                $"The tolerance was not met within {probability.SampleCount:N0} points. " +
                "Loosen it, or raise maxSampleCount.");
        }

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
            report.Default("maxSampleCount", RectangleOptions.DefaultMaxSampleCount(study.Distribution.Mean.Count));
        }

        return report;
    }
}
