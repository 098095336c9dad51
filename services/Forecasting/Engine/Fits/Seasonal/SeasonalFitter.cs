using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Processes;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// Fits a trend plus a causal process with correlated Gaussian innovations, as in van Ackooij et al., section 6.4.
/// </summary>
public static class SeasonalFitter
{
    private const int RecentPeriods = 400;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(SeasonalFitStudy study) => SeasonalSetup.Of(study, new Report());

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static SeasonalFitResult Fit(
        SeasonalFitStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (report, tracker) = (new Report { Termination = Termination.Converged }, new ProgressTracker(progress));
        var setup = SeasonalSetup.Of(study, report);
        var calendar = setup.Calendar;

        tracker.Begin("Fitting the seasons", until: 0.5, setup.Series.Length);
        var parts = Array.ConvertAll(setup.Series, design =>
        {
            cancellation.ThrowIfCancellationRequested();
            tracker.Step(null);
            return new Decomposition(design, calendar, study.ConstantScale);
        });

        tracker.Begin("Fitting the autoregression", until: 0.8);
        var dynamics = new Dynamics(study, setup, Array.ConvertAll(parts, part => part.Residuals), cancellation);
        double[][] innovations = [.. parts.Select((_, i) => dynamics.Innovations(i))];
        var noise = new InnovationCovariance(innovations, dynamics, parts);
        var process = ProcessAhead(setup, parts, dynamics, noise);

        tracker.Begin("Computing the moments", until: 1);
        var ahead = new Autoregression(process);
        var (mean, deviations) = (ahead.Mean(), ahead.StandardDeviations(cancellation));
        var result = new SeasonalFitResult
        {
            Process = process,
            HorizonStart = study.HistoryStart is null
                ? null
                : calendar.InstantAt(calendar.HistoryLength).ToDateTimeOffset().ToTimestamp(),
            Horizon = !setup.HasDistribution ? null : new GaussianDistribution
            {
                Mean = { mean.SelectMany(series => series) },
                Dense = new DenseCovariance { Values = { ahead.Covariance(cancellation) } },
            },
            Annual = Array.TrueForAll(setup.Series, series => series.CoversYear)
                ? AnnualEstimate.Of(parts, calendar, process, cancellation)
                : null,
            SpectralRadius = dynamics.SpectralRadius,
            Report = report,
        };
        foreach (var (i, part) in parts.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var fit = Describe(part, dynamics.OrderOf(i), innovations[i]);
            fit.Mean.Add(mean[i]);
            fit.StandardDeviation.Add(deviations[i]);
            result.Series.Add(fit);
        }

        var model = $"{(study.VectorAutoregression ? "VAR" : "AR")}({dynamics.Order})";
        report.Warnings.Add(Warnings(study, result, dynamics, noise).Concat(Diagnosis.Warnings(parts, result.Series)));
        report.Method = $"Least squares: a seasonal trend, then {model}";
        report.Detail = $"The residuals follow a stable {model} process"
            + (study.HasOrder ? "." : ", whose order an information criterion chose.");
        report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static AutoregressiveProcess ProcessAhead(
        SeasonalSetup setup, Decomposition[] parts, Dynamics dynamics, InnovationCovariance noise)
    {
        var periods = Enumerable.Range(setup.Calendar.HistoryLength, setup.Horizon).ToArray();
        var series = parts.Zip(dynamics.LastResiduals(), (part, last) => new ProcessSeries
        {
            Name = part.Design.Name,
            Trend = { periods.Select(part.Trend) },
            Scale = { periods.Select(part.Scale) },
            LastResiduals = { last },
        });
        return new AutoregressiveProcess
        {
            Series = { series },
            Coefficients = { dynamics.Coefficients() },
            InnovationCovariance = { noise.Matrix.ToRowMajorArray() },
        };
    }

    private static SeasonalSeriesFit Describe(Decomposition part, int order, double[] innovations) => new()
    {
        Name = part.Design.Name,
        RecentTrend = { Enumerable.Range(0, innovations.Length).TakeLast(RecentPeriods).Select(part.Trend) },
        ValueCount = part.ValueCount,
        YearlyHarmonicCount = part.Terms.Harmonics,
        HasWeeklyProfile = part.Terms.Weekly,
        HasDailyProfile = part.Design.Slots.Length > 1,
        DriftPerYear = part.DriftPerYear,
        ExplainedShare = part.ExplainedShare,
        Order = order,
        Diagnostics = Diagnosis.Of(part.Residuals, innovations, order),
    };

    private static IEnumerable<string> Warnings(
        SeasonalFitStudy study, SeasonalFitResult result, Dynamics dynamics, InnovationCovariance noise)
    {
        if (dynamics.WasDamped)
        {
            yield return "Disturbances do not fade in the least-squares model, so it was damped until they do. "
                + "The history may drift, or change its level.";
        }

        if (noise.WasRepaired)
        {
            yield return "The correlations between the series were adjusted to make a valid covariance. Some series "
                + "repeat others, or share few periods with them.";
        }

        if (study.LinearDrift && result.Annual is { YearCount: < 2 })
        {
            yield return "With fewer than two full years, a drift can hardly be told from the seasons.";
        }

        if (result.Annual is { YearCount: < 5 })
        {
            yield return "With fewer than five full years, the annual covariance rests on the autoregression. That "
                + "knows nothing of slow changes, so years are likely to differ more than it says.";
        }
    }
}
