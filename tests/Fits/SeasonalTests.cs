using EnergyMesh.Forecasting.V1;
using NodaTime;
using static EnergyMesh.Fits.Tests.Seasons;
using static EnergyMesh.Fits.Tests.Simulated;

namespace EnergyMesh.Fits.Tests;

public class SeasonalTests
{
    [Fact]
    public void Trend_drift_scale_and_order_are_recovered_through_gaps()
    {
        const int Days = 60 * 365;
        var (residuals, random) = (Filtered(Noise(1, Days), 0.6, -0.3, 0.25), new Random(1));
        var values = residuals.Select((residual, t) =>
            t < Days - 3 && random.Next(20) == 0 ? double.NaN : Trend(t) + (Scale(t) * residual));

        var fit = Study(24, values).Fit(study => (study.LinearDrift, study.HorizonPeriodCount) = (true, 365));

        var (series, ahead) = (fit.Series[0], fit.Process.Series[0]);
        var innovation = Math.Sqrt(fit.Process.InnovationCovariance[0]);
        Assert.Equal([0.6, -0.3, 0.25], fit.Process.Coefficients, (one, other) => Math.Abs(one - other) < 0.025);
        Assert.Equal(0.5, series.DriftPerYear, 0.01);
        Assert.Equal((true, false), (series.HasWeeklyProfile, series.HasDailyProfile));
        Assert.All(Enumerable.Range(0, 365), t => Assert.Equal(Trend(Days + t), ahead.Trend[t], 0.6));
        Assert.All(Enumerable.Range(0, 365), t => Assert.Equal(1, innovation * ahead.Scale[t] / Scale(Days + t), 0.05));
        var expected = (0.6 * residuals[^1]) - (0.3 * residuals[^2]) + (0.25 * residuals[^3]);
        Assert.Equal(Trend(Days) + (Scale(Days) * expected), series.Mean[0], 0.4);
        Assert.Equal(Start.AddDays(Days), fit.HorizonStart.ToDateTime());
        Assert.InRange(series.Diagnostics.WhiteNoisePValue, 0.01, 1);
        Assert.Empty(fit.Report.Warnings);

        static double Trend(int t) => 100 + (20 * Wave(t)) + (5 * Wave(2 * t)) - (t % 7 >= 5 ? 8 : 0) + (t / 730.485);

        static double Scale(int t) => 2 * Math.Exp(0.6 * Wave(t + 100));
    }

    [Fact]
    public void A_VAR_recovers_which_series_leads_and_how_their_noise_is_shared()
    {
        const int Days = 20_000;
        var (x, y) = (Noise(1, Days), Noise(2, Days));
        for (var t = 2; t < Days; t++)
        {
            y[t] = (0.4 * x[t - 1]) + (0.3 * y[t - 1]) - (0.25 * x[t - 2]) + (0.6 * x[t]) + (0.8 * y[t]);
            x[t] += 0.7 * x[t - 1];
        }

        var fit = Study(24, x, y.Select(value => 1e6 * value))
            .Fit(study => (study.VectorAutoregression, study.ConstantScale) = (true, true));

        double[] scale = [fit.Process.Series[0].Scale[0], fit.Process.Series[1].Scale[0] / 1e6];
        var lags = fit.Process.Coefficients.Select((entry, i) => entry * scale[i / 2 % 2] / scale[i % 2]);
        var noise = fit.Process.InnovationCovariance.Select((entry, i) => entry * scale[i / 2] * scale[i % 2]);
        Assert.Equal([0.7, 0, 0.4, 0.3, 0, 0, -0.25, 0], lags, (one, other) => Math.Abs(one - other) < 0.03);
        Assert.Equal([1, 0.6, 0.6, 1], noise, (one, other) => Math.Abs(one - other) < 0.03);
        Assert.Equal([.. fit.Series[0].Mean, .. fit.Series[1].Mean], fit.Horizon.Mean);
        Assert.Equal(0.6, fit.Horizon.Dense.Values[30] / 1e6, 0.03);
    }

    [Fact]
    public void A_VAR_of_thirty_series_finds_their_memory_in_a_single_year()
    {
        var study = Study(24, Enumerable.Range(0, 30).Select(seed => Chain(seed, 365, 0.55)));

        Assert.Equal(1, study.Fit(one => one.VectorAutoregression = true).Series[0].Order);
    }

    [Fact]
    public void Each_series_gets_its_own_order_and_keeps_the_correlation_of_its_noise()
    {
        var shared = Noise(1, 5000);
        double[] mixed = [.. shared.Zip(Noise(2, 5000), (one, other) => (0.8 * other) - (0.6 * one))];

        var fit = Study(24, Filtered(shared, 0.5, 0.3), mixed.Select((one, t) => t % 3 == 0 ? double.NaN : one)).Fit();

        var noise = fit.Process.InnovationCovariance;
        Assert.Equal([2, 0], fit.Series.Select(series => series.Order));
        Assert.Equal(-0.6, noise[1] / Math.Sqrt(noise[0] * noise[3]), 0.04);
    }

    [Fact]
    public void The_range_ahead_holds_what_then_happens_as_often_as_it_says()
    {
        var scores = Enumerable.Range(0, 150).SelectMany(seed =>
        {
            double[] values = [.. Chain(seed, 1105, 0.8).Select((z, t) => (5 * Wave(t)) + (z * Math.Exp(Wave(t) / 2)))];
            var fit = Study(24, values[..1100]).Fit(study => study.HorizonPeriodCount = 5).Series[0];
            return values[1100..].Select((value, t) => (value - fit.Mean[t]) / fit.StandardDeviation[t]);
        });

        Assert.Equal(0.9, scores.Average(score => Math.Abs(score) < 1.645 ? 1.0 : 0), 0.05);
    }

    [Fact]
    public void A_daily_profile_follows_the_local_clock_and_a_solar_night_is_certain()
    {
        // The history ends on 11 April, after the clocks have gone forward.
        const int Hours = 100 * 24;
        var zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        var values = Chain(1, Hours, 0.9).Select((z, t) => Sun(t) * (1 + (0.1 * z)));

        var fit = Study(1, values).Fit(study => study.ProfileTimeZone = zone.Id);

        var ahead = fit.Process.Series[0];
        Assert.True(fit.Series[0].HasDailyProfile);
        Assert.Null(fit.Annual);
        Assert.Equal(0.9, fit.Process.Coefficients[0], 0.05);
        Assert.All(Enumerable.Range(0, 48), t => Assert.Equal(Sun(Hours + t), ahead.Trend[t], 0.1 * Sun(Hours + t)));
        Assert.All(Enumerable.Range(0, 48), t => Assert.Equal(Sun(Hours + t) == 0, ahead.Scale[t] == 0));

        double Sun(int t) =>
            Math.Max(0, 6 - Math.Abs(Instant.FromDateTimeUtc(Start.AddHours(t)).InZone(zone).Hour - 13));
    }

    [Fact]
    public void A_missing_last_value_is_replaced_by_its_expectation()
    {
        var values = Chain(1, 300, 0.9);

        var gap = Study(24, [.. values, double.NaN, double.NaN]).Fit(study => study.Order = 2);
        var whole = Study(24, values).Fit(study => study.Order = 2);

        Assert.Equal(whole.Series[0].Mean[2], gap.Series[0].Mean[0], 1e-6);
        Assert.Contains("The last value of \"series 1\" is missing", $"{gap.Report.Warnings[0]}");
    }

    [Fact]
    public void What_the_model_cannot_describe_is_made_usable_and_said()
    {
        var noise = Noise(1, 300);

        Assert.Contains("damped", Warnings(Study(24, Filtered(noise, 1.03)).Fit()));
        Assert.Contains("adjusted", Warnings(Study(24, noise, noise).Fit(study => study.VectorAutoregression = true)));
        Assert.Contains("far from Gaussian", Warnings(Study(24, noise.Select(Math.Exp)).Fit()));
        Assert.Contains("never negative", Warnings(Study(24, noise.Select(Math.Exp)).Fit()));
        Assert.Contains("autocorrelated", Warnings(Study(24, Filtered(noise, 0.8)).Fit(study => study.Order = 0)));

        static string Warnings(SeasonalFitResult fit) => string.Concat(fit.Report.Warnings);
    }

    [Fact]
    public void A_study_that_cannot_be_fitted_is_refused_with_the_cause()
    {
        const string First = "series[0].values (\"series 1\")";
        var noise = Noise(1, 100);
        var broken = noise.Select((value, t) => t % 2 == 0 ? value : double.NaN);

        Assert.StartsWith("series has 0 series", Refusal(() => Study(24).Fit()));
        Assert.StartsWith("series[1].values has length 99", Refusal(() => Study(24, noise, noise[1..]).Fit()));
        Assert.StartsWith($"{First} has 5 known values", Refusal(() => Study(24, noise[..5]).Fit()));
        Assert.StartsWith($"{First} never changes", Refusal(() => Study(24, new double[50]).Fit()));
        Assert.StartsWith($"{First} follows its", Refusal(() => Study(24, noise.Select((_, t) => t % 7.0)).Fit()));
        Assert.StartsWith($"{First} has 0 stretches of 2", Refusal(() => Study(24, broken).Fit()));
        Assert.StartsWith($"{First} does not cover the year", Refused(study => study.YearlyHarmonicCount = 1));
        Assert.StartsWith($"{First} has 60 stretches of 41", Refused(study => study.Order = 40));
        Assert.StartsWith("order is 201", Refused(study => study.Order = 201));
        Assert.StartsWith("series[0].values[3] is 1E+20", Refused(study => study.Series[0].Values[3] = 1e20));
        Assert.StartsWith("dailyProfile needs a day", Refused(study => study.DailyProfile = Inclusion.Always));
        Assert.StartsWith("profileTimeZone is \"Berlin\"", Refused(study => study.ProfileTimeZone = "Berlin"));
        Assert.StartsWith("horizonPeriodCount is 0", Refused(study => study.HorizonPeriodCount = 0));
        Assert.StartsWith(
            "horizonDistribution would have 2001 dimensions",
            Refused(study => (study.HorizonPeriodCount, study.HorizonDistribution) = (2001, Inclusion.Always)));

        string Refused(Action<SeasonalFitStudy> spoil) => Refusal(() => Study(24, noise).Fit(spoil));
    }
}
