using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Forecasting.Tests.Prediction;

public sealed class PredictorTests
{
    private static readonly ForecastTrainingStudy History = Plants.Quick();
    private static readonly (ForecastTrainingResult Result, TrainedModel Trained) Training = History.Train();

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(24)]
    public void A_prediction_repeats_the_trainings_forecast_however_much_history_it_brings(int firstDay)
    {
        var study = History.From(firstDay);
        study.Weather.Insert(0, new WeatherSeries(study.Weather[1]) { Name = "v100" });
        study.Weather[2].Name = "not needed";

        var result = Predict(study);

        Assert.Equal(Training.Result.Forecast, result.Forecast);
        Assert.Equal(Training.Result.ForecastStart, result.ForecastStart);
        Assert.Empty(result.Report.Warnings);
        Assert.Empty(result.IntradayKw);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Lists_may_begin_at_any_period_of_the_models_day(int skipped)
    {
        var study = History.From(23);
        study.HistoryStart.Seconds += skipped * 4 * 3600;
        foreach (var list in study.Weather.Select(series => series.Values).Append(study.MeasuredKw))
        {
            Enumerable.Range(0, skipped).ToList().ForEach(_ => list.RemoveAt(0));
        }

        var result = Predict(study);

        Assert.Equal(Training.Result.Forecast, result.Forecast);
        Assert.Equal(Training.Result.ForecastStart, result.ForecastStart);
    }

    [Theory]
    [InlineData(22, false)]
    [InlineData(23, true)]
    public void A_forecast_looks_back_on_the_day_before_yesterday_but_not_on_yesterday(int day, bool isUnchanged)
    {
        var study = History.From(day);
        for (var t = 0; t < 6; t++)
        {
            study.MeasuredKw[t] = Plants.CapacityKw;
        }

        Assert.Equal(isUnchanged, Training.Result.Forecast.Equals(Predict(study).Forecast));
    }

    [Fact]
    public void Measurements_that_end_within_a_day_are_continued_by_the_intraday_model()
    {
        var (low, high) = (Predict(Morning(100)), Predict(Morning(900)));

        Assert.Equal((6, 2), (low.IntradayKw.Count, low.IntradayFirstPeriod));
        Assert.Equal([300, 100], low.IntradayKw.Take(2));
        Assert.Equal(Plants.Start.AddDays(23), low.IntradayStart.ToDateTimeOffset());
        Assert.All(low.IntradayKw, kw => Assert.InRange(kw, 0, Plants.CapacityKw));
        Assert.True(high.IntradayKw[2] > low.IntradayKw[2]);
        Assert.Equal(Training.Result.Forecast, low.Forecast);

        static PredictionStudy Morning(double lastKw)
        {
            var study = History.From(23);
            study.MeasuredKw.Clear();
            study.MeasuredKw.Add([300, lastKw]);
            return study;
        }
    }

    [Fact]
    public void Another_season_stale_measurements_and_other_units_are_warned_of()
    {
        var study = History.From(24);
        study.HistoryStart += TimeSpan.FromDays(150).ToDuration();
        for (var t = 0; t < 6; t++)
        {
            study.Weather[0].Values[t] *= 100;
        }

        Assert.Collection(
            Predict(study).Report.Warnings,
            warning => Assert.Contains("recent faults", warning),
            warning => Assert.Contains("this time of year", warning),
            warning => Assert.Contains("Check its units", warning));
    }

    [Fact]
    public void A_study_that_does_not_fit_the_model_is_refused_by_its_field()
    {
        Refused("periodHours is 1, but the model's is 4", study => study.PeriodHours = 1);
        Refused("historyStart is at 01:00:00 UTC", study => study.HistoryStart.Seconds += 3600);
        Refused("historyStart is missing", study => study.HistoryStart = null);
        Refused("weather has no series \"V100\"", study => study.Weather.RemoveAt(1));
        Refused("weather covers no day after", study => study.MeasuredKw.Add(new double[6]));
        Refused(
            "measuredKw ends within",
            study => study.MeasuredKw.Add(5),
            Training.Trained with { Model = new(Training.Trained.Model) { Intraday = false } });
        Refused("modelId names a model from a newer", _ => { }, Training.Trained with
        {
            Parameters = new() { RecipeVersion = Features.RecipeVersion + 1 },
        });

        static void Refused(string message, Action<PredictionStudy> change, TrainedModel? trained = null)
        {
            var study = History.From(24);
            change(study);
            var refusal = Assert.Throws<InvalidInputException>(
                () => Predictor.Validate(study, trained ?? Training.Trained));
            Assert.StartsWith(message, refusal.Message);
        }
    }

    private static PredictionResult Predict(PredictionStudy study) =>
        Predictor.Predict(study, Training.Trained, TestContext.Current.CancellationToken);
}
