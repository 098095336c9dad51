using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Held-out forecasts against the measurements, a few days at a time.</summary>
public sealed class HeldOutCharts
{
    private const int MostDays = 7;

    private readonly Study study;
    private readonly ForecastTrainingResult result;

    // A band cannot be drawn across a gap, so a day without a forecast ends a span.
    private readonly List<(int First, int Count)> spans = [];

    internal HeldOutCharts(Study study, ForecastTrainingResult result)
    {
        (this.study, this.result) = (study, result);
        var days = result.HeldOut.Forecast.Quantiles[0].ValuesKw.Chunk(result.Model.PeriodsPerDay()).Index();
        foreach (var (day, _) in days.Where(day => !double.IsNaN(day.Item[0])))
        {
            if (spans is [.., var (first, count)] && first + count == day && count < MostDays)
            {
                spans[^1] = (first, count + 1);
            }
            else
            {
                spans.Add((day, 1));
            }
        }
    }

    internal int Count => spans.Count;

    internal Chart At(int index)
    {
        var (model, history, (firstDay, dayCount)) = (result.Model, result.HeldOut, spans[index]);
        var (first, count) = (firstDay * model.PeriodsPerDay(), dayCount * model.PeriodsPerDay());
        var start = model.HistoryStart + TimeSpan.FromDays(firstDay).ToDuration();
        var date = DateOnly.Parse(history.FirstDay).AddDays(firstDay);
        var measured = Traces.Steps("Measured", [.. history.MeasuredKw.Skip(first).Take(count)], Ink.Contrast).Thin();
        return FanCharts.Over(
            model.TimelineFrom(start, count, study),
            "held-out",
            "Held-out days",
            $"{Words.Count(dayCount, "day")} from {date:d MMM yyyy}",
            [.. FanCharts.Fan(model, history.Forecast.Slice(first, count)), measured]);
    }
}
