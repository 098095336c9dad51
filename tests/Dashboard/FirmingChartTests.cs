using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using Plotly.Blazor.Traces;

namespace EnergyMesh.Dashboard.Tests;

public sealed class FirmingChartTests
{
    private static readonly FirmingBacktestResult Backtest = MessageJson.Parse<FirmingBacktestResult>("""
        {
          "hindsightProfit": 100,
          "days": [{ "date": "2026-04-01", "hindsightProfit": 60 }, { "date": "2026-04-02", "hindsightProfit": 40 }],
          "strategies": [
            { "name": "rash", "profit": -20, "underPenalty": 200, "daily": [{ "profit": 5 }, { "profit": -25 }] },
            { "name": "<b>a&b</b>", "profit": 70, "daily": [{ "profit": 50 }, { "profit": 20 }] }
          ],
          "grid": [
            { "quantile": 0.3, "profit": 40, "hindsightShare": 0.4 },
            { "quantile": 0.3, "budget": 0, "profit": 30, "hindsightShare": 0.3 },
            { "quantile": 0.1, "profit": 20, "hindsightShare": 0.2 },
            { "quantile": 0.1, "budget": 0, "profit": 60, "hindsightShare": 0.6 }
          ]
        }
        """);

    [Fact]
    public void The_heat_map_is_in_order_with_the_deterministic_plan_last()
    {
        var map = BacktestComparisons.Of(Backtest).OfType<Charts.HeatMap>().Single();
        var cells = map.Rows.SelectMany(row => row.Cells).ToList();

        Assert.Equal(["0", "All"], map.Columns);
        Assert.Equal(["60.0%", "20.0%", "30.0%", "40.0%"], cells.Select(cell => cell!.Text));
        Assert.Equal([true, false, false, false], cells.Select(cell => cell!.IsBest));
    }

    [Fact]
    public void A_loss_has_no_bar_and_no_bar_overflows()
    {
        var ranking = BacktestComparisons.Of(Backtest).OfType<Ranking>().Single();
        var last = ranking.Rows[^1];

        Assert.Equal(["Hindsight", "1. <b>a&b</b>", "2. rash"], ranking.Rows.Select(row => row.Name));
        Assert.StartsWith("width: 0%", ranking.Style(last.Kept, Ink.Plan));
        Assert.StartsWith("width: 100%", ranking.Style(last.Lost, Ink.Plan));
    }

    [Fact]
    public void Profits_are_summed_under_names_that_are_not_markup()
    {
        var best = (Scatter)BacktestDayCharts.Of(Backtest).First().Traces[1];

        Assert.Equal("1. &lt;b&gt;a&amp;b&lt;/b&gt;", best.Name);
        Assert.Equal([50.0, 70.0], best.Y);
    }

    [Fact]
    public void A_fan_of_many_crossed_levels_is_sorted_and_thinned()
    {
        var quantiles = Enumerable.Range(1, 99).Select(k => new Quantile { Level = k / 100.0, ValuesKw = { 100 - k } });

        var fan = FirmingTraces.Fan(new() { Quantiles = { quantiles } }, new() { CapacityKw = 500 }).ToList();

        Assert.Equal(21, fan.Count);
        Assert.Equal([1.0, 99.0, 50.0], new[] { fan[0], fan[^2], fan[^1] }.Select(trace => (double)trace.Y[0]));
    }

    [Fact]
    public void A_plan_on_scenarios_alone_is_charted_and_controlled_on_their_mean()
    {
        var view = new FirmingPlanView();
        var study = MessageJson.Parse<Study>("""
            { "firmingPlan": {
              "periodHours": 1, "plant": { "capacityKw": 9 }, "contract": { "pricePerKwh": [1, 1] },
              "expectedProfit": { "scenarios": [{ "valuesKw": [2, 6] }, { "valuesKw": [4, 2] }] }
            } }
            """);
        var result = MessageJson.Parse<StudyResult>("""
            { "firmingPlan": {
              "engagementKw": [2, 2], "schedule": { "availableKw": [3, 4], "exportKw": [2, 2] },
              "scenarioProfits": [5, 4]
            } }
            """);

        var charts = view.Charts(study, result).SelectMany(group => group.Charts).Cast<Chart>().ToList();

        Assert.Equal(["engagement", "export", "scenarios"], charts.Select(chart => chart.Id));
        Assert.Equal([4.0, 5.0], ((Bar)charts[^1].Traces[0]).Y);
        Assert.Equal([3.0, 4], view.DayToControl(study, result).Forecast.PointKw);
    }
}
