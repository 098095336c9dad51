using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ForecastFormTests
{
    private const string Weather = "forecastTraining.weather";

    [Fact]
    public void Pasted_weather_keeps_its_names_and_its_gaps()
    {
        var draft = Open(new ForecastTrainingView());

        draft[Weather] = "u100;rain\n1,5;0\nNaN;2";

        WeatherSeries[] expected =
        [
            new() { Name = "u100", Values = { 1.5, double.NaN } },
            new() { Name = "rain", Values = { 0, 2 } },
        ];
        var study = draft.ToStudy()!;
        Assert.Equal(expected, study.ForecastTraining.Weather);
        Assert.Equal(study, new StudyDraft(draft.Sections, study).ToStudy());
    }

    [Fact]
    public void Weather_without_a_row_of_names_is_refused_rather_than_shifted_by_a_period()
    {
        var draft = Open(new ForecastTrainingView());

        draft[Weather] = "1\t2\n3\t4";

        Assert.Null(draft.ToStudy());
    }

    [Fact]
    public void Held_out_forecasts_replace_the_backtests_history_and_leave_its_strategies()
    {
        var history = new HeldOutForecasts
        {
            FirstDay = "2025-01-01",
            MeasuredKw = { 1, double.NaN },
            Forecast = new() { Quantiles = { new Quantile { Level = 0.5, ValuesKw = { 2, double.NaN } } } },
        };
        var handover = ForecastHandovers.ToBacktest(new() { PeriodHours = 24, CapacityKw = 3 }, history);
        var draft = Open(handover.Target);

        draft.Receive(handover.Inputs, handover.Paths);

        var backtest = draft.ToStudy()!.FirmingBacktest;
        Assert.Equal(history.MeasuredKw, backtest.MeasuredKw);
        Assert.Equal((history.Forecast, "2025-01-01"), (backtest.Forecast, backtest.FirstDay));
        Assert.Equal((24, 3, 0), (backtest.PeriodHours, backtest.Plant.CapacityKw, backtest.IntradayKw.Count));
        Assert.Equal(handover.Target.ExampleStudy().FirmingBacktest.Strategies, backtest.Strategies);
    }

    private static StudyDraft Open(KindView view) => new(view.Form, view.ExampleStudy());
}
