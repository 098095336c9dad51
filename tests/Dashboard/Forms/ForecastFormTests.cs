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
        var handover = ForecastHandovers.ToBacktest(new() { PeriodHours = 1, CapacityKw = 3 }, history);
        var draft = Open(handover.Target);

        handover.Fill(draft);

        var backtest = draft.ToStudy()!.FirmingBacktest;
        Assert.Equal(history.MeasuredKw, backtest.MeasuredKw);
        Assert.Equal((history.Forecast, "2025-01-01"), (backtest.Forecast, backtest.FirstDay));
        Assert.Equal((1, 3, 0), (backtest.PeriodHours, backtest.Plant.CapacityKw, backtest.IntradayKw.Count));
        Assert.Equal(handover.Target.ExampleStudy().FirmingBacktest.Strategies, backtest.Strategies);
    }

    [Fact]
    public void An_hourly_contract_keeps_its_meaning_under_a_quarter_hourly_history()
    {
        var history = new HeldOutForecasts { MeasuredKw = { new double[192] }, Forecast = new() };
        var handover = ForecastHandovers.ToBacktest(new() { PeriodHours = 0.25, CapacityKw = 500 }, history);
        var (draft, hourly) = (Open(handover.Target), handover.Target.ExampleStudy().FirmingBacktest);

        handover.Fill(draft);

        var study = draft.ToStudy()!;
        var (contract, grid) = (study.FirmingBacktest.Contract, study.FirmingBacktest.Grid);
        Assert.Equal(hourly.Contract.PricePerKwh.SelectMany(one => Enumerable.Repeat(one, 4)), contract.PricePerKwh);
        Assert.Equal(hourly.Contract.RampLimitKw.Sum(), contract.RampLimitKw.Take(96).Sum());
        Assert.Equal([8, 16, 32], grid.Budgets);
        Assert.Equal(24, study.FirmingBacktest.Strategies[2].Robust.Budget);
        Assert.Equal("", study.Name);
        Assert.Contains("“Budget”, “Budgets to compare”, “Price”, “Ramp limit”.", draft.Notice);
    }

    [Theory]
    [InlineData("1; 2; 3; 6", 0.5, "1.5; 4.5")]
    [InlineData("3; 6", 1.5, "3; 4.5; 6")]
    [InlineData("0,1; 0,7", 3, "0.1; 0.1; 0.1; 0.7; 0.7; 0.7")]
    [InlineData("5", 4, null)]
    [InlineData("1; 2; 3", 0.5, null)]
    [InlineData("1; two", 4, null)]
    public void A_series_is_averaged_over_the_new_periods_if_they_fit(string text, double ratio, string? expected) =>
        Assert.Equal(expected, new PeriodChange(ratio).Convert(new SeriesField("price", "Price", ""), text));

    private static StudyDraft Open(KindView view) => new(view.Form, view.ExampleStudy());
}
