using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>Fits the wind model of Bremer, Henrion and Möller, section 2.4.</summary>
public static class WindSpeedFitter
{
    // The planner takes neighbouring periods that correlate by up to 0.9995, which this gives for quarter-hours.
    private const double MaxHourlyCorrelation = 0.998;
    private const double WidestScore = 4;
    private const int PlottedSpeeds = 80;
    private const int PlottedSubsamples = 50;
    private const int PlottedHours = 72;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(WindSpeedFitStudy study) => SpeedRecord.Read(study, new Report());

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static WindSpeedFitResult Fit(
        WindSpeedFitStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var report = new Report { Termination = Termination.Optimal, Method = "Least Kolmogorov distance" };
        var (speeds, subsamples, hourLag) = SpeedRecord.Read(study, report);
        var tracker = new ProgressTracker(progress);
        tracker.Begin("Fitting the distribution", until: 1, 2 * KolmogorovSearch.Bisections);
        var (cloud, pooled) = (subsamples.Cloud(), Outline.Of([subsamples.Pooled]));
        var search = new KolmogorovSearch(subsamples.Speeds, () => tracker.Step(null), cancellation);
        var model = search.Solve(cloud, pooled);
        if (model is not { Mean: >= 1e-6 and <= 1e7, StandardDeviation: >= 1e-6 and <= 1e7 })
        {
            throw new InvalidInputException(
                "speedMPerS",
                $"is unlike wind: its best fit has the mean {model.Mean:G3} and the standard deviation "
                + $"{model.StandardDeviation:G3}, which no plan can use. Check the column and its unit.");
        }

        // A small exponent puts a calm dozens of deviations out, where a few would settle the correlation alone.
        var transformed = Array.ConvertAll(speeds, speed => Math.Clamp(
            (Math.Pow(speed, model.Exponent) - model.Mean) / model.StandardDeviation, -WidestScore, WidestScore));
        var correlation = Correlation.AtLag(transformed, hourLag).Value;
        var hourly = Math.Pow(Math.Max(0, correlation), 1 / (hourLag * study.PeriodHours));
        model.HourlyCorrelation = Math.Min(hourly, MaxHourlyCorrelation);

        var fitted = Array.ConvertAll(subsamples.Speeds, speed => ShareUpTo(model, speed));
        var result = new WindSpeedFitResult
        {
            Speed = model,
            KolmogorovDistance = cloud.DistanceFrom(fitted),
            PooledKolmogorovDistance = pooled.DistanceFrom(fitted),
            SpeedCount = speeds.Count(double.IsFinite),
            SubsampleCount = subsamples.Count,
            MeanSpeedMPerS = speeds.Where(double.IsFinite).Average(),
            CalmShare = subsamples.CalmShare,
            Distributions = Distributions(subsamples, fitted),
            Autocorrelation = { Autocorrelation(transformed, hourLag, study.PeriodHours, model.HourlyCorrelation) },
            Report = report,
        };
        report.Warnings.Add(Warnings(result, subsamples.LargestSize, hourly, study.PeriodHours));
        report.Detail = $"No exponent, mean and deviation come nearer than {result.KolmogorovDistance:0.0000} to all "
            + $"{subsamples.Count} subsamples, which have up to {subsamples.LargestSize} speeds each.";
        report.IterationCount = tracker.IterationCount;
        report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static double ShareUpTo(WindSpeedModel model, double speed) =>
        Normal.CDF(model.Mean, model.StandardDeviation, Math.Pow(speed, model.Exponent));

    private static SpeedDistributions Distributions(Subsamples subsamples, double[] fitted)
    {
        var grid = Spread(PlottedSpeeds, subsamples.Speeds.Length);
        return new SpeedDistributions
        {
            SpeedMPerS = { grid.Select(i => subsamples.Speeds[i]) },
            Fitted = OnGrid(fitted),
            Measured = OnGrid(subsamples.Pooled),
            Subsamples = { Spread(PlottedSubsamples, subsamples.Count).Select(subsamples.Shares).Select(OnGrid) },
        };

        SpeedShares OnGrid(double[] shares) => new() { Shares = { grid.Select(i => shares[i]) } };

        static int[] Spread(int most, int count) =>
            [.. Enumerable.Range(0, most).Select(i => i * (count - 1) / (most - 1)).Distinct()];
    }

    private static IEnumerable<SpeedCorrelation> Autocorrelation(
        double[] transformed, int hourLag, double periodHours, double hourly) =>
        from step in Enumerable.Range(1, Math.Max(6, (int)Math.Round(PlottedHours / (hourLag * periodHours))))
        let pairs = Correlation.AtLag(transformed, step * hourLag)
        where pairs.PairCount >= SpeedRecord.LeastPairs
        let hours = step * hourLag * periodHours
        select new SpeedCorrelation { LagHours = hours, Measured = pairs.Value, Fitted = Math.Pow(hourly, hours) };

    private static IEnumerable<string> Warnings(
        WindSpeedFitResult fit, int subsampleSize, double hourly, double periodHours)
    {
        if (subsampleSize < 30)
        {
            yield return $"The history holds only {subsampleSize} independent speeds, so the model is uncertain.";
        }

        if (fit.Speed.Exponent is < KolmogorovSearch.LeastExponent + 1e-3 or > KolmogorovSearch.GreatestExponent - 1e-3)
        {
            yield return "The exponent is at the end of its range, 0.1 to 3. The speeds are few, or unusual.";
        }

        if (fit is { PooledKolmogorovDistance: > 0.05, SubsampleCount: > 1 })
        {
            yield return "The farthest subsamples pull the model more than 5 percentage points away from the speeds "
                + "as a whole. Use more months, or a shorter subsample spacing.";
        }

        if (Math.Max(fit.CalmShare, ShareUpTo(fit.Speed, 0)) is > 0.02 and var calm)
        {
            yield return $"The wind is calm up to {calm:0.0%} of the time. The planner leaves out paths with a calm, "
                + "and so overstates reliability. Check the plan against the wind history.";
        }

        if (hourly is 0 or > MaxHourlyCorrelation)
        {
            yield return $"The correlation was set to {fit.Speed.HourlyCorrelation}, the nearest that a plan can use. "
                + "Check that the speeds are in the order of time, and that the instrument did not stick.";
        }

        if (periodHours > 1.5)
        {
            yield return $"The speeds are means over {periodHours} hours, which hide shorter lulls. "
                + "A plan with shorter periods is less reliable than this model says.";
        }
    }
}
