using EnergyMesh.Forecasting.V1;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>One sheet, understood: its header, its times and its columns of numbers, with one row a period.</summary>
internal sealed class Table
{
    public Table(Sheet sheet, bool commasSeparate, DateTimeZone fallbackZone, Reading reading)
    {
        Reading = reading;
        var header = Header.Find(sheet, reading);
        Body = BodyRows.Of(sheet, header, reading);
        Facts = new TableInspection
        {
            HeaderRow = header.Row is { } row ? sheet.LineOf(row) : 0,
            RowCount = Body.RowCount,
            Sheet = sheet.Name,
        };

        if (header.Row is null)
        {
            reading.Notes.Add($"No row seems to name the columns. {reading.Ask("headerRow")} if one does.");
        }

        var columns = TimeColumns.Find(Body, reading);
        var timeColumns = columns?.All ?? [];
        if (columns is null)
        {
            BodyRows.RequireFullRows(Body, []);
            BodyRows.RequireNoHiddenPeriod(sheet, Body);
        }
        else
        {
            Facts.TimeColumns.Add(timeColumns.Select(column => Body.Names[column]));
            var titles = Enumerable.Range(0, header.Row ?? header.FirstValues)
                .Select(i => string.Join(' ', sheet.Texts(i)));
            var times = new RowTimes(Body, columns, titles, fallbackZone, reading);
            (Body, var starts) = OnePeriodARow(times, columns);
            timeColumns = Facts.DayRows ? [] : timeColumns;
            Timeline = new Timeline(Body, starts, times, reading);
            Facts.TimeZone = times.Zone.Id;
            Facts.StampsAtEnd = times.StampsAtEnd && !Facts.DayRows;
        }

        Numbers = new NumberColumns(Body, timeColumns, commasSeparate, reading);
    }

    public Reading Reading { get; }

    public Body Body { get; }

    /// <summary>Null if the table has no times.</summary>
    public Timeline? Timeline { get; }

    public NumberColumns Numbers { get; }

    /// <summary>The part of an inspection that needs no look at the values.</summary>
    public TableInspection Facts { get; }

    public bool StampsAtEnd => Facts.StampsAtEnd;

    private (Body, long[]) OnePeriodARow(RowTimes times, TimeColumns columns)
    {
        var options = Reading.Options;
        var isDaily = times.Times.All(time => Clocks.Local(time, times.Zone).TimeOfDay == LocalTime.Midnight);
        var runs = isDaily && (options.DayRows || !options.HasDayRows) ? PeriodColumns.Find(times.Body) : [];
        if (runs.Count == 0)
        {
            BodyRows.RequireFullRows(times.Body, columns.All);
            return options.DayRows
                ? throw Reading.Refusal(
                    "For one row a day it needs dates, and names that count through the day, such as H1 to H24.")
                : (times.Body, times.Times);
        }

        Facts.DayRows = true;
        var names = times.Body.Names;
        var others = Enumerable.Range(0, names.Count).Where(times.Body.IsNamed)
            .Except(columns.All).Except(runs.SelectMany(run => run.All)).ToList();
        var rest = others.Count > 0 ? $"; {Reading.Count(others.Count, "other column")} left out" : "";
        Reading.Notes.Add(
            $"Each row is a day, and {Reading.Quote(names[runs[0].All[0]])} to {Reading.Quote(names[runs[0].All[^1]])} "
                + $"are its periods{rest}. {Reading.Ask("dayRows", false)} if they are separate series.");
        return DayRows.Unfold(times.Body, times.Times, runs, times.Zone, Reading);
    }
}
