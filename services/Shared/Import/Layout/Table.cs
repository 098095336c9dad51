using EnergyMesh.Forecasting.V1;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>One table, understood: its header, its times and its columns of numbers, with one row a period.</summary>
internal sealed class Table
{
    public Table(Section section, bool commasSeparate, DateTimeZone fallbackZone, Reading reading)
    {
        var sheet = section.Sheet;
        Reading = reading;
        Facts = new TableInspection { Sheet = sheet.Name, Publisher = reading.Publisher.Name };
        var turned = CrossTable.Find(sheet, reading);
        (Body, var top, var end) = turned is null ? Upright(sheet) : (turned.Body, turned.HeaderRow, turned.End);
        if (turned is not null)
        {
            Facts.HeaderRow = sheet.LineOf(top);
            Facts.SeriesInRows = true;
            AsWritten = new(() => new Table(section, commasSeparate, fallbackZone, reading.WithoutTurning()));
        }

        Facts.RowCount = Body.RowCount;
        var remarks = new Remarks(
            [.. Remarks.LinesOf(sheet, 0, top), .. section.Preamble, .. Remarks.LinesOf(sheet, end, sheet.RowCount)]);
        var columns = TimeColumnSearch.Find(Body, reading);
        var timeColumns = columns?.All ?? [];
        if (columns is null)
        {
            BodyRows.RequireFullRows(Body, [], reading);
            BodyRows.RequireNoHiddenPeriod(sheet, Body, reading);
        }
        else
        {
            Facts.TimeColumns.Add(timeColumns.Select(column => Body.Names[column]));
            var times = new RowTimes(Body, columns, remarks, fallbackZone, reading);
            (Body, var starts) = OnePeriodARow(times, columns);
            timeColumns = Facts.DayRows ? [] : timeColumns;
            Timeline = new Timeline(Body, starts, times, reading);
            Facts.TimeZone = times.Zone.Id;
            Facts.StampsAtEnd = times.StampsAtEnd && !Facts.DayRows;
        }

        Units = new ColumnUnits(Body, remarks, reading.Publisher);
        var missing = new MissingMarks(reading, remarks, looksForCodes: columns is not null);
        Numbers = new NumberColumns(Body, timeColumns, missing, commasSeparate, reading);
    }

    public Reading Reading { get; }

    public Body Body { get; }

    /// <summary>Null if the table has no times.</summary>
    public Timeline? Timeline { get; }

    public NumberColumns Numbers { get; }

    public ColumnUnits Units { get; }

    /// <summary>If time ran across, the table with the columns that the file has.</summary>
    public Lazy<Table>? AsWritten { get; }

    /// <summary>The part of an inspection that needs no look at the values.</summary>
    public TableInspection Facts { get; }

    public bool StampsAtEnd => Facts.StampsAtEnd;

    /// <summary>What the publisher calls a column.</summary>
    public string LabelOf(int column) => Reading.Publisher.Column(Body.Names[column])?.Label ?? "";

    /// <summary>The columns that a name could mean. Other rows of the header, or the publisher, may tell.</summary>
    public List<int> Matches(string wanted)
    {
        var byName = ColumnNames.Matches(Body.Names, wanted);
        if (byName.Count == 1 || wanted.StartsWith("column ", StringComparison.OrdinalIgnoreCase))
        {
            return byName;
        }

        var aliases = Numbers.Indexes
            .SelectMany(column => Body.AliasesOf(column).Append(LabelOf(column)).Select(name => (name, column)))
            .ToList();
        var byAlias = ColumnNames.Matches(aliases.ConvertAll(alias => alias.name), wanted)
            .Select(i => aliases[i].column).Distinct().ToList();
        return byName.Count == 0 ? byAlias : byName;
    }

    /// <returns>The rows that count, and the sheet's rows at which its titles end and its footnotes begin.</returns>
    private (Body, int, int) Upright(Sheet sheet)
    {
        var header = Header.Find(sheet, Reading);
        var (all, captions) = BodyRows.Of(sheet, header, Reading);
        Facts.HeaderRow = header.Row is { } row ? sheet.LineOf(row) : 0;
        if (header.Row is null && !Reading.Options.HasHeader)
        {
            Reading.Notes.Add($"No row seems to name the columns. {Reading.Ask("headerRow")} if one does.");
        }

        var top = header.Row ?? header.FirstValues;
        var body = DaysOfRows.AddTo(RowFilter.Where(all, Reading), sheet, top, captions, Reading);
        return (body, top, all.SheetRow(all.RowCount - 1) + 1);
    }

    private (Body, long[]) OnePeriodARow(RowTimes times, TimeColumns columns)
    {
        var options = Reading.Options;
        var isDaily = times.Times.All(time => Clocks.Local(time, times.Zone).TimeOfDay == LocalTime.Midnight);
        var runs = isDaily && (options.DayRows || !options.HasDayRows) ? PeriodColumns.Find(times.Body) : [];
        if (runs.Count == 0)
        {
            BodyRows.RequireFullRows(times.Body, columns.All, Reading);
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
