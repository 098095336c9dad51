using EnergyMesh.Common.V1;
using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Tests.Prediction;

public sealed class TrainingTests
{
    [Fact]
    public void Every_learner_comes_near_the_true_quantiles_and_the_best_is_kept()
    {
        var study = Plants.Wind(300, 6);
        study.Intraday = true;

        var (result, _) = study.Train();

        var floor = ScoreOf((t, k) => Plants.TrueQuantileKw(study, t, study.Levels[k]));
        var learnt = result.Scores.SkipLast(1).ToList();
        Assert.Equal(4, learnt.Count);
        Assert.All(learnt, score => Assert.InRange(score.QuantileScore, floor, 1.4 * floor));
        Assert.All(learnt, score => Assert.All(
            study.Levels, (level, k) => Assert.Equal(level, score.ObservedShares[k], 0.07)));
        Assert.Equal(ForecastMethod.Climatology, result.Scores[^1].Method);
        Assert.InRange(result.Scores[^1].QuantileScore, 3 * floor, 1);
        Assert.Equal(result.Scores.MinBy(score => score.QuantileScore)!.Method, result.Model.Method);
        Assert.Equal(
            ScoreOf((t, k) => result.HeldOut.Forecast.Quantiles[k].ValuesKw[t]), result.Model.QuantileScore, 1e-5);
        Assert.All(result.TrainingCurves, curve =>
        {
            Assert.Equal(curve.HeldOutLosses.Min(), curve.HeldOutLosses[curve.BestEpoch - 1]);
            Assert.InRange(curve.HeldOutLosses.Count, curve.BestEpoch + 1, 199);
        });
        var next = result.IntradayScores[0];
        Assert.InRange(next.ModelRmse, 0.03, Math.Min(next.DayAheadRmse, 0.5 * next.PersistenceRmse));

        double ScoreOf(Func<int, int, double> quantileKw) => study.MeasuredKw
            .SelectMany((kw, t) => study.Levels.Select((level, k) => (level, Miss: kw - quantileKw(t, k))))
            .Average(one => Math.Max(one.level * one.Miss, (one.level - 1) * one.Miss)) / Plants.CapacityKw;
    }

    [Theory]
    [InlineData(FoldLayout.RandomDays)]
    [InlineData(FoldLayout.Blocks)]
    public void A_days_own_measurements_never_reach_its_held_out_forecast(FoldLayout layout)
    {
        const int Day = 10;
        var study = Plants.Quick(study => study.FoldLayout = layout);
        var before = study.Train().Result.HeldOut.Forecast;
        for (var t = 6 * Day; t < 6 * (Day + 1); t++)
        {
            study.MeasuredKw[t] = Plants.CapacityKw - study.MeasuredKw[t];
        }

        var after = study.Train().Result.HeldOut.Forecast;

        Assert.NotEqual(before, after);
        Assert.Equal(OnTheDay(before), OnTheDay(after));

        static IEnumerable<double> OnTheDay(GenerationForecast forecast) =>
            forecast.Quantiles.SelectMany(quantile => quantile.ValuesKw.Skip(6 * Day).Take(6));
    }

    [Fact]
    public void The_seed_decides_the_model_and_the_threads_do_not()
    {
        var study = Plants.Quick(study => study.MemberCount = 2);

        var (alone, together) = (study.Train(1), study.Train(4));
        study.Seed = 4_000_000_000;

        Assert.Equal(alone.Trained, together.Trained);
        Assert.Equal(alone.Result.HeldOut, together.Result.HeldOut);
        Assert.NotEqual(alone.Trained.Parameters, study.Train().Trained.Parameters);
    }

    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 0.0)]
    [InlineData(5, 1e13)]
    [InlineData(24, 1e-40)]
    public void Odd_histories_give_ordered_quantiles_within_capacity(int periodsPerDay, double weatherScale)
    {
        var random = new Random(periodsPerDay);
        var study = Plants.Wind(40, periodsPerDay, daysAhead: 2);
        (study.Method, study.MaxEpochs, study.Intraday) = (ForecastMethod.Blend, 3, periodsPerDay > 1);
        study.Levels.Insert(0, 0.001);
        double[] odd = [double.NaN, -5, 0, 1e9];
        for (var t = 0; t < study.MeasuredKw.Count - 1; t++)
        {
            study.MeasuredKw[t] = random.Next(5) == 0 ? odd[random.Next(odd.Length)] : study.MeasuredKw[t];
        }

        foreach (var values in study.Weather.Select(series => series.Values))
        {
            double[] scaled = [.. values.Select(value => value * weatherScale)];
            values.Clear();
            values.Add(scaled);
        }

        var (result, _) = study.Train();

        Assert.Equal(2 * periodsPerDay, result.Forecast.Quantiles[0].ValuesKw.Count);
        Assert.All(Enumerable.Range(0, 2 * periodsPerDay), t =>
        {
            double[] fan = [0, .. result.Forecast.Quantiles.Select(one => one.ValuesKw[t]), Plants.CapacityKw];
            Assert.Equal(fan.Order(), fan);
        });
        result.HeldOut = null;
        Assert.DoesNotMatch("NaN|Infinity", $"{result}");
    }

    [Fact]
    public void A_plant_that_never_varies_is_forecast_exactly_and_dark_at_night()
    {
        var study = Plants.Quick(study => study.Method = ForecastMethod.Unspecified);
        double[] day = [0, 0, 400, 400, 0, 0];
        study.MeasuredKw.Clear();
        study.MeasuredKw.Add(Enumerable.Repeat(day, 24).SelectMany(kw => kw));

        var (result, _) = study.Train();

        Assert.All(result.Forecast.Quantiles, quantile => Assert.Equal(day, quantile.ValuesKw));
        Assert.All(result.Scores, score => Assert.Equal(0, score.CrpsByPeriod[0]));
    }

    [Fact]
    public void Gaps_and_outages_are_reported_and_a_backtest_gets_NaN_for_days_left_out()
    {
        var study = Plants.Quick();
        for (var t = 0; t < 6; t++)
        {
            study.MeasuredKw[t] = study.Weather[1].Values[30 + t] = double.NaN;
            study.MeasuredKw[18 + t] = 0;
        }

        (study.Weather[0].Values[44], study.MeasuredKw[50], study.MeasuredKw[51]) = (double.NaN, double.NaN, 1200);

        var (result, _) = study.Train();

        var missing = result.HeldOut.Forecast.Quantiles[0].ValuesKw.Index().Where(kw => double.IsNaN(kw.Item));
        Assert.Equal(Enumerable.Range(24, 6), missing.Select(kw => kw.Index));
        Assert.Equal(("2025-01-02", 22), (result.HeldOut.FirstDay, result.Model.DayCount));
        Assert.Equal(Plants.Start.AddDays(24), result.ForecastStart.ToDateTimeOffset());
        Assert.Contains("Of the 24 days, 2 lack weather or measurements and were left out.", result.Report.Warnings);
        Assert.Contains(result.Report.Warnings, warning => warning.Contains("generated nothing on 1 of the days"));
        Assert.Contains(result.Report.Warnings, warning => warning.Contains("in 1 of their periods, up to 1200 kW"));
        Assert.Equal(Termination.LimitReached, result.Report.Termination);
    }

    [Fact]
    public void Gaps_in_the_weather_are_bridged_and_components_give_a_speed()
    {
        var model = new ForecastModel { PeriodHours = 6, CapacityKw = 1, WeatherNames = { "v", "U" } };
        WeatherSeries[] weather =
            [new() { Values = { 4, double.NaN, 12, 0 } }, new() { Values = { double.NaN, 0, 5, 2 } }];

        var day = Assert.Single(new History(model, Plants.Start, [], weather).Days);

        Assert.Equal([[4, 8, 12, 0], [0, 0, 5, 2], [4, 8, 13, 2]], day.Weather);
    }

    [Fact]
    public void Progress_rises_through_the_folds_and_cancelling_stops_it()
    {
        using var cancellation = new CancellationTokenSource();
        List<Progress> seen = [];
        var listener = new Plants.Listener(progress =>
        {
            seen.Add(progress);
            if (progress.Stage.EndsWith("fold 2 of 2", StringComparison.Ordinal))
            {
                cancellation.Cancel();
            }
        });

        Assert.ThrowsAny<OperationCanceledException>(
            () => ForecastTrainer.Train(Plants.Quick(), listener, cancellation.Token));

        Assert.Equal(seen.OrderBy(progress => progress.Fraction), seen);
        Assert.Equal(1 / 3.0, seen[^1].Fraction, 1e-9);
    }
}
