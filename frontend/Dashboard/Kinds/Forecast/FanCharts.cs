using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.WellKnownTypes;
using Plotly.Blazor.Traces;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Forecasts over time.</summary>
internal static class FanCharts
{
    private const int MostDays = 14;

    public static IEnumerable<Chart> Ahead(
        Study study, ForecastModel model, GenerationForecast? forecast, Timestamp start)
    {
        if (forecast is null)
        {
            return [];
        }

        var shown = forecast.Slice(0, MostDays * model.PeriodsPerDay());
        var caption = $"The fan should hold {Percent(model.Levels[^1] - model.Levels[0])} of what is then measured."
            + (shown.Equals(forecast) ? "" : $" The table goes on after these {MostDays} days.");
        var timeline = model.TimelineFrom(start, shown.Point()!.Count, study);
        return [Over(timeline, "forecast", "Generation a day ahead", caption, Fan(model, shown))];
    }

    public static IEnumerable<Chart> Intraday(Study study, PredictionResult result)
    {
        if (result.IntradayKw is not { Count: > 0 } day)
        {
            return [];
        }

        var timeline = result.Model.TimelineFrom(result.IntradayStart, day.Count, study);
        var first = result.IntradayFirstPeriod;
        Scatter[] traces =
        [
            Traces.Steps("Measured", [.. day.Take(first)], Ink.Contrast),
            Traces.Steps("Forecast", [.. day.Select((kw, t) => t < first ? double.NaN : kw)], Ink.Plan),
        ];
        var caption = $"From what was measured until {timeline.Label(first)}.";
        return [Over(timeline, "intraday", "The rest of the day", caption, traces)];
    }

    public static IEnumerable<Scatter> Fan(ForecastModel model, GenerationForecast forecast) =>
        FirmingTraces.Fan(forecast, new() { CapacityKw = model.CapacityKw });

    public static Chart Over(Timeline timeline, string id, string title, string caption, IEnumerable<Scatter> traces) =>
        new(id, title, caption, new TimeAxis(timeline).Create(), Axes.UpFromZero("Generation (kW)"))
        {
            IsWide = true,
            Traces = [.. traces],
        };

    /// <summary>The quantiles of at most so many periods.</summary>
    public static GenerationForecast Slice(this GenerationForecast forecast, int first, int count) => new()
    {
        Quantiles =
        {
            forecast.Quantiles.Select(whole =>
                new Quantile { Level = whole.Level, ValuesKw = { whole.ValuesKw.Skip(first).Take(count) } }),
        },
    };
}
