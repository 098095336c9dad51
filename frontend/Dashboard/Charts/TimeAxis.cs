using EnergyMesh.Studies;
using NodaTime;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.LayoutLib.XAxisLib;

namespace EnergyMesh.Dashboard.Charts;

/// <summary>
/// An axis on which point i of a trace is the start of period i. Plotly's date axis knows no time zones, and would fold
/// the hour that the clocks repeat, so this one is a row of labelled categories.
/// </summary>
internal sealed class TimeAxis(Timeline timeline)
{
    private const int MostTicks = 6;

    private static readonly double[] RoundHours = [0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168];

    public string Label(int period) => timeline.Label(period);

    public XAxis Create()
    {
        var ticks = Ticks();
        var axis = Axes.Across(timeline.HasClock ? $"Time ({timeline.Zone.Id})" : "Hours from the start");
        axis.Type = TypeEnum.Category;
        axis.CategoryOrder = CategoryOrderEnum.Array;
        axis.CategoryArray = [.. Boundaries().Select(Label)];
        axis.Range = [0, timeline.PeriodCount];
        axis.TickVals = [.. ticks.Select(Label)];
        axis.TickText = [.. ticks.Select(TickText)];
        axis.TickAngle = 0;
        axis.ShowGrid = true;
        return axis;
    }

    /// <summary>A few boundaries between periods, on round hours of the local clock where there are such.</summary>
    internal List<int> Ticks()
    {
        var step = RoundHours.FirstOrDefault(hours => timeline.HoursAt(timeline.PeriodCount) / hours < MostTicks);
        var round = step == 0 ? [] : Boundaries().Where(period => Math.Abs(Phase(period, step)) < 1e-4).ToList();
        var stride = (timeline.PeriodCount / MostTicks) + 1;
        return round.Count >= 3 ? round : [.. Boundaries().Where(period => period % stride == 0)];
    }

    private IEnumerable<int> Boundaries() => Enumerable.Range(0, timeline.PeriodCount + 1);

    private double Phase(int period, double step)
    {
        var hours = timeline.TimeAt(period) is { } time
            ? (time.LocalDateTime.InUtc().ToInstant() - NodaConstants.UnixEpoch).TotalHours
            : timeline.HoursAt(period);
        return Math.IEEERemainder(hours, step);
    }

    private string TickText(int period) => timeline.TimeAt(period) is { } time
        ? $"{time:HH:mm}<br>{time:d MMM}"
        : $"{timeline.HoursAt(period):0.##}";
}
