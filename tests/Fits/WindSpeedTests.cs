using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Fits.Tests.Simulated;

namespace EnergyMesh.Fits.Tests;

public class WindSpeedTests
{
    private static readonly DateTime NewYear = new(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Theory]
    [InlineData(1, 0.73, 4.23, 1.54, 0.96)]
    [InlineData(0.5, 0.5, 2.4, 0.6, 0.9)]
    [InlineData(3, 1.2, 14, 4.5, 0.93)]
    public void The_parameters_of_simulated_wind_are_recovered(
        double hours, double exponent, double mean, double deviation, double correlation)
    {
        var chain = Chain(1, (int)(200_000 / hours), Math.Pow(correlation, hours));

        var model = Fit(Study(Speeds(chain, exponent, mean, deviation), hours)).Speed;

        // The mean and the deviation change their unit with the exponent, so the speeds that they imply are compared.
        Assert.Equal(exponent, model.Exponent, 0.1 * exponent);
        Assert.Equal(correlation, model.HourlyCorrelation, 0.003);
        Assert.All([-1.5, 0, 1.5], score => Assert.Equal(
            Math.Pow(mean + (score * deviation), 1 / exponent),
            Math.Pow(model.Mean + (score * model.StandardDeviation), 1 / model.Exponent),
            0.2));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 4)]
    [InlineData(4, 4)]
    [InlineData(5, 20)]
    public void No_model_that_a_blind_search_finds_is_nearer_even_with_ties_and_calms(int seed, int spacing)
    {
        var random = new Random(seed);
        var speeds = Weibull.Samples(random, 1.3 + (seed % 3), 3).Take(40 * spacing)
            .Select(speed => speed < 0.5 ? 0 : Math.Round(speed, 1)).ToArray();
        var study = Study(speeds);
        study.SubsampleSpacingHours = spacing;
        var samples = speeds.Index().GroupBy(one => one.Index % spacing, one => one.Item)
            .Select(sample => sample.Order().ToArray()).ToList();

        var fit = Fit(study);

        // Random steps of every size, from a start that knows nothing of the fit.
        var (best, least) = ((Exponent: 1.0, Median: 3.0, Spread: 0.5), 1.0);
        for (var trial = 0; trial < 300_000 / speeds.Length; trial++)
        {
            var reach = Math.Pow(10, -3 * random.NextDouble());
            var (exponent, median, spread) = (Move(best.Exponent), Move(best.Median), Move(best.Spread));
            var mean = Math.Pow(median, exponent);
            var distance = exponent is < 0.1 or > 3 ? 1 : Distance(exponent, mean, spread * exponent * mean);
            (best, least) = distance < least ? ((exponent, median, spread), distance) : (best, least);

            double Move(double value) => value * Math.Exp(reach * ((2 * random.NextDouble()) - 1));
        }

        var model = fit.Speed;
        Assert.Equal(Distance(model.Exponent, model.Mean, model.StandardDeviation), fit.KolmogorovDistance, 1e-12);
        Assert.InRange(fit.KolmogorovDistance, least - 0.02, least + 1e-6);

        // Equation (23), over all subsamples.
        double Distance(double exponent, double mean, double deviation) => samples.Max(sample => sample
            .Select(speed => Normal.CDF(mean, deviation, Math.Pow(speed, exponent)) * sample.Length)
            .Select((rank, i) => Math.Max(rank - i, i + 1 - rank) / sample.Length)
            .Max());
    }

    [Fact]
    public void Of_the_models_that_tie_on_a_wide_cloud_the_one_nearest_to_all_speeds_is_chosen()
    {
        var fit = Fit(Study(Speeds(Chain(2, 1500, 0.5))));

        Assert.True(fit.KolmogorovDistance > 0.15);
        Assert.InRange(fit.PooledKolmogorovDistance, 0, 0.05);
    }

    [Fact]
    public void Other_months_have_no_say_and_no_pair_reaches_across_a_gap()
    {
        // Closing up the gaps would put independent stretches side by side, and lower the correlation to about 0.64.
        var stretches = Enumerable.Range(0, 8760).SelectMany(i => Speeds(Chain(i, 3, 0.96)).Append(double.NaN));
        var speeds = stretches.Select((speed, t) => NewYear.AddHours(t).Month is 3 or 10 ? speed : 30).ToArray();
        var study = Study(speeds);
        study.Months.Add([3, 10]);

        var fit = Fit(study);

        Assert.Equal(4 * 62 * 24 * 3 / 4, fit.SpeedCount);
        Assert.Equal(0.96, fit.Speed.HourlyCorrelation, 0.01);
        Assert.Equal([1.0, 2, 3], fit.Autocorrelation.Take(3).Select(lag => lag.LagHours));
        Assert.Equal(0, fit.Autocorrelation[3].Measured, 0.1);
        Assert.InRange(fit.Distributions.SpeedMPerS[^1], 15, 29);
    }

    [Fact]
    public void A_few_calms_do_not_settle_the_correlation_when_the_exponent_is_small()
    {
        var speeds = Speeds(Chain(1, 50_000, 0.96), exponent: 0.15, mean: 1.3, spread: 0.08);

        var fit = Fit(Study([.. speeds.Select((speed, t) => t % 1000 == 0 ? 0 : speed)]));

        Assert.InRange(fit.Speed.HourlyCorrelation, 0.93, 0.96);
    }

    [Fact]
    public void A_correlation_that_the_planner_would_refuse_is_brought_into_its_range_with_a_warning()
    {
        var alternating = Fit(Study(Speeds(Chain(1, 2000, -0.5))));
        var sorted = Fit(Study([.. Speeds(Chain(1, 20_000, 0)).Order()]));

        Assert.Equal((0, 0.998), (alternating.Speed.HourlyCorrelation, sorted.Speed.HourlyCorrelation));
        Assert.All([alternating, sorted], fit => Assert.Contains("correlation was set", $"{fit.Report.Warnings}"));
    }

    [Fact]
    public void A_history_that_cannot_be_fitted_is_refused_with_the_cause()
    {
        var speeds = Speeds(Chain(1, 1000, 0.9));

        Assert.StartsWith("periodHours is 0", Refused(speeds, study => study.PeriodHours = 0));
        Assert.StartsWith("speedMPerS[7] is -999", Refused(speeds, study => study.SpeedMPerS[7] = -999));
        Assert.StartsWith("months[0] is 13", Refused(speeds, study => study.Months.Add(13)));
        Assert.StartsWith("speedMPerS has no measurement in the", Refused(speeds, study => study.Months.Add(7)));
        Assert.StartsWith("historyStart must lie", Refused(speeds, study => study.HistoryStart.Seconds = 1L << 50));
        Assert.StartsWith("subsampleSpacingHours is 0", Refused(speeds, study => study.SubsampleSpacingHours = 0));
        Assert.StartsWith("speedMPerS has only 4 speeds", Refused(speeds[..200]));
        Assert.StartsWith("speedMPerS has too few different", Refused(speeds.Select(_ => 5.0)));
        Assert.StartsWith("speedMPerS is 0 in 50%", Refused(speeds.Select((v, t) => t < 500 ? 0 : v + 1)));
        Assert.StartsWith("speedMPerS has 0 pairs", Refused(speeds.Select((v, t) => t % 2 == 0 ? v : double.NaN)));
        Assert.StartsWith(
            "historyStart is missing",
            Refusal(() => Fit(new() { PeriodHours = 1, SpeedMPerS = { speeds }, Months = { 1 } })));

        static string Refused(IEnumerable<double> speeds, Action<WindSpeedFitStudy>? spoil = null)
        {
            var study = Study([.. speeds]);
            spoil?.Invoke(study);
            return Refusal(() => WindSpeedFitter.Validate(study));
        }
    }

    [Fact]
    public void A_cancelled_fit_stops() => Assert.Throws<OperationCanceledException>(
        () => WindSpeedFitter.Fit(Study(Speeds(Chain(1, 1000, 0.9))), Unwatched, new CancellationToken(true)));

    private static double[] Speeds(double[] chain, double exponent = 0.73, double mean = 4.23, double spread = 1.2) =>
        [.. chain.Select(score => Math.Round(Math.Pow(Math.Max(0, mean + (spread * score)), 1 / exponent), 1))];

    private static WindSpeedFitStudy Study(double[] speeds, double hours = 1) =>
        new() { PeriodHours = hours, HistoryStart = NewYear.ToTimestamp(), SpeedMPerS = { speeds } };

    private static WindSpeedFitResult Fit(WindSpeedFitStudy study) =>
        WindSpeedFitter.Fit(study, Unwatched, Cancellation);
}
