using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using EnergyMesh.Studies;
using NodaTime;

namespace EnergyMesh.Dashboard.Data;

/// <summary>A column as a line. A long one is thinned to the extremes of each stretch, so no spike is lost.</summary>
internal static class SeriesPreview
{
    private const int MostStretches = 1000;

    public static Chart Of(ImportedSeries series, DateTimeZone? zone)
    {
        var periods = Thin(series.Values);
        var line = Traces.Line(Chart.Literal(series.Name), periods.Select(i => series.Values[i]), Ink.Plan).Thin();
        var across = zone is null ? Axes.Counting("Row", series.Values.Count) : Axes.Across($"Time ({zone.Id})", "");
        if (zone is not null)
        {
            across.Type = Plotly.Blazor.LayoutLib.XAxisLib.TypeEnum.Date;
            across.TickAngle = 0;
            across.NTicks = 6;
        }

        var chart = new Chart(
            "column",
            series.Name,
            Caption(series, zone, isThinned: periods.Count < series.Values.Count),
            across,
            Axes.Up(Chart.Literal(series.Unit), Axes.SmallAmounts))
        {
            Traces = [line.Along(periods.Select(i => zone is null ? i + 1 : (object)Time(series, i, zone)))],
        };
        chart.Layout.ShowLegend = false;
        chart.Layout.UiRevision = $"{series.Name} {series.Start} {series.End}";
        return chart;
    }

    /// <summary>The periods to draw: of each stretch its least and greatest value, or a NaN if it has none.</summary>
    internal static List<int> Thin(IReadOnlyList<double> values)
    {
        var length = values.Count <= 2 * MostStretches ? 1 : (values.Count + MostStretches - 1) / MostStretches;
        return
        [
            .. Enumerable.Range(0, values.Count).Chunk(length).SelectMany(stretch =>
            {
                var known = stretch.Where(i => !double.IsNaN(values[i])).DefaultIfEmpty(stretch[0]).ToList();
                return new[] { known.MinBy(i => values[i]), known.MaxBy(i => values[i]) }.Distinct().Order();
            }),
        ];
    }

    private static string Time(ImportedSeries series, int period, DateTimeZone zone)
    {
        // Days of the calendar differ by an hour, so one is named by its noon.
        var hours = (period * series.PeriodHours) + (series.PeriodHours < 24 ? 0 : 12);
        var time = Instant.FromUnixTimeSeconds(series.Start.Seconds + (long)Math.Round(3600 * hours)).InZone(zone);
        return series.PeriodHours < 24 ? $"{time:uuuu-MM-dd HH:mm:ss}" : $"{time:uuuu-MM-dd}";
    }

    private static string Caption(ImportedSeries series, DateTimeZone? zone, bool isThinned)
    {
        var count = series.Values.Count;
        string[] sentences =
        [
            zone is null
                ? $"{Words.Count(count, "value")}."
                : $"{Words.Count(count, "period")} of {Clocks.Length(series.PeriodHours)}.",
            series.MissingCount == 0 ? "None is missing." : $"{series.MissingCount:N0} missing.",
            .. series.Notes,
            isThinned ? "The line joins the highs and lows of short stretches." : "",
        ];
        return string.Join(' ', sentences).Trim();
    }
}
