using System.Text;
using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>
/// Turns a table whose time runs across into one whose time runs down. Its columns are the periods of a day or are
/// dates. Its rows are series, or under dates they may be the periods of a day.
/// </summary>
/// <param name="Body">A date, perhaps a time of day, and a column for each series.</param>
/// <param name="HeaderRow">The sheet's row that has the times.</param>
/// <param name="End">The sheet's row after its last values.</param>
internal sealed partial record CrossTable(Body Body, int HeaderRow, int End)
{
    private const int MostTitleRows = 100;
    private const string OnlySeries = "value";

    // Fewer numbered columns may be anything. A short day has 23 hours.
    private const int LeastNumbered = 23;
    private const int LeastClocks = 4;

    /// <summary>Null for a table whose time runs down, or which has none.</summary>
    public static CrossTable? Find(Sheet sheet, Reading reading)
    {
        var options = reading.Options;
        var isRuledOut = options is { HasSeriesInRows: true, SeriesInRows: false } or { HasHeader: true, Header: false }
            || options.TimeColumn.Length > 0;
        var table = isRuledOut ? null : Turn(sheet, reading);
        return table is null && options.SeriesInRows
            ? throw Reading.Refusal(
                "For series in rows it needs a row of dates, or of the periods of a day. "
                    + $"{reading.Ask("date")} if no title has that day, or {reading.Place.Spell("headerRow")}.")
            : table;
    }

    private static CrossTable? Turn(Sheet sheet, Reading reading)
    {
        if (FirstAxis(sheet, reading) is not { } top)
        {
            return null;
        }

        var date = top.HasDates ? "" : Captions.OfTitles(sheet, top.Row + 1, reading);
        var (places, isDated) = Rows(sheet, top, date);
        if (!isDated)
        {
            reading.Notes.Add($"Its columns seem to be the periods of a day. {reading.Ask("date")} to read them so.");
            return null;
        }

        var rows = RowFilter.Where(new Body(sheet, sheet.Texts(top.Row), [.. places.Keys]), reading);
        var clock = top.HasDates ? PeriodColumn(rows, top) : null;
        var body = Pivot(rows, places, clock, top, reading);
        reading.Notes.Add(
            $"Time runs across row {sheet.LineOf(top.Row)}{(top.HasDates ? "" : $" from {body.Text(0, 0)}")}, and each "
                + $"row is a {(clock is null ? "series" : "period of the day")}. "
                + $"{reading.Ask("seriesInRows", false)} to keep the columns as they are.");
        return new CrossTable(body, top.Row, places.Keys.Max() + 1);
    }

    /// <summary>The first row of times that has numbers under it, and no dates beside those.</summary>
    private static Axis? FirstAxis(Sheet sheet, Reading reading)
    {
        var rows = Enumerable.Range(0, sheet.RowCount)
            .Where(row => !sheet.IsBlank(row) && sheet.LineOf(row) >= reading.Options.HeaderRow)
            .Take(MostTitleRows)
            .ToList();
        foreach (var (index, row) in rows.Index().Take(reading.Options.HeaderRow > 0 ? 1 : MostTitleRows))
        {
            if (Axis.Of(sheet, row) is not { } axis)
            {
                continue;
            }

            // A row of weekdays or a caption may come between.
            var under = rows.Skip(index + 1).Take(3).Select(next => CellKinds.OfRow(sheet, next))
                .FirstOrDefault(kinds => kinds.Contains(CellKind.Number), []);
            var areValues = under.Skip(axis.First).Take(axis.Labels.Length).ToList();
            if (areValues.Contains(CellKind.Number) && !under.Contains(CellKind.Date))
            {
                var hasCompactDates = axis.First > 0 && rows.Skip(index + 1).Take(1)
                    .Any(next => StampSyntax.Parse(sheet[next, axis.First - 1]) is not null);
                return hasCompactDates ? null : axis;
            }

            if (under.Contains(CellKind.Date))
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>The rows of values, each with the times above it. Blocks may follow with times of their own.</summary>
    private static (Dictionary<int, (Axis Axis, string Date)> Places, bool IsDated) Rows(
        Sheet sheet, Axis axis, string? date)
    {
        var places = new Dictionary<int, (Axis, string)>();
        var top = axis;
        for (var row = top.Row + 1; row < sheet.RowCount; row++)
        {
            var kinds = CellKinds.OfRow(sheet, row);
            if (sheet.AreEqual(row, top.Row) || (top.HasDates && kinds.Contains(CellKind.Date)))
            {
                axis = Axis.Of(sheet, row) ?? axis;
            }
            else if (kinds.Skip(axis.First).Take(axis.Labels.Length).Contains(CellKind.Number))
            {
                if (date is null)
                {
                    return (places, false);
                }

                places[row] = (axis, date);
            }
            else if (!top.HasDates)
            {
                date = Captions.InTitle(sheet, row) ?? date;
            }
        }

        return (places, places.Count > 0);
    }

    /// <summary>Under dates, the column that says which period of the day a row is.</summary>
    private static int? PeriodColumn(Body rows, Axis axis) => Enumerable.Range(0, axis.First)
        .Where(column =>
        {
            var labels = rows.Sample().Select(row => PeriodLabel(rows.Text(row, column))).OfType<string>().ToList();
            var areClocks = labels.TrueForAll(label => label.Contains(':') || label.Contains('-'));
            var isNamed = Enumerable.Range(0, axis.First).Any(i => TimeNames.IsPeriodOfDay(rows.Names[i]));
            var counts = labels is ["0" or "1", ..] && (isNamed || labels.Distinct().Count() is >= 23 and <= 25);
            return 2 * labels.Count > rows.Sample().Count() && (areClocks || counts);
        })
        .Select(column => (int?)column)
        .FirstOrDefault();

    private static Body Pivot(
        Body rows, Dictionary<int, (Axis Axis, string Date)> places, int? clock, Axis top, Reading reading)
    {
        var series = new Dictionary<string, int>();
        var periods = new OrderedDictionary<(string Date, string Time, int Pass), Dictionary<int, (int Row, int At)>>();
        for (var row = 0; row < rows.RowCount; row++)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            var (axis, date) = places[rows.SheetRow(row)];
            var time = clock is { } column ? PeriodLabel(rows.Text(row, column)) : "";
            if (time is null)
            {
                reading.Notes.Add($"Left out row {rows.LineOf(row)}, which is no period of the day.");
                continue;
            }

            var name = SeriesName(rows, row, axis, clock);
            series.TryAdd(name, series.Count);
            if (series.Count > Limits.Columns - 2)
            {
                throw Reading.Refusal(
                    $"It has over {Limits.Columns - 2:N0} series in its rows. {RowFilter.Advice(rows, 0, reading)}.");
            }

            foreach (var (offset, label) in axis.Labels.Index())
            {
                // A label that comes again is the repeated hour, or else a fault that the times will show.
                var key = axis.HasDates ? (Date: label, Time: time, Pass: 0) : (Date: date, Time: label, Pass: 0);
                while (periods.TryGetValue(key, out var taken) && taken.ContainsKey(series[name]))
                {
                    key.Pass = key.Pass < 1 ? 1 : throw Reading.Refusal(
                        $"Row {rows.LineOf(row)} repeats {Reading.Quote(name)}. {reading.Ask("where")} to keep one.");
                }

                periods.TryAdd(key, []);
                periods[key][series[name]] = (row, axis.First + offset);
            }
        }

        // A day has empty cells for the periods that only longer days have.
        var hasTimes = !top.HasDates || clock is not null;
        var filled = periods.Where(period =>
            !hasTimes || period.Value.Values.Any(cell => !MissingMarks.IsUsual(rows[cell.Row, cell.At])));
        var sheet = new Sheet();
        foreach (var (key, cells) in filled.GroupBy(period => period.Key.Date).SelectMany(day => day))
        {
            sheet.Add(Encoding.UTF8.GetBytes(key.Date));
            sheet.Add(Encoding.UTF8.GetBytes(key.Time));
            for (var column = 0; column < series.Count; column++)
            {
                sheet.Add(cells.TryGetValue(column, out var cell) ? rows[cell.Row, cell.At] : default);
            }

            sheet.EndRow(rows.LineOf(cells.Values.First().Row));
        }

        var corner = string.Join(' ', rows.Names.Take(top.First).Where((_, column) => rows.IsNamed(column)));
        var dateName = !hasTimes && TimeNames.IsTime(corner) ? corner : "date";
        var timeName = !hasTimes ? "" : clock is { } at && TimeNames.IsEnd(rows.Names[at]) ? "hour ending" : "period";
        return sheet.RowCount == 0
            ? throw Reading.Refusal($"None of its rows has a value. {reading.Ask("seriesInRows", false)}.")
            : new Body(sheet, [dateName, timeName, .. series.Keys], [.. Enumerable.Range(0, sheet.RowCount)])
            {
                Aliases = series.Count == 1 ? [[], [], [OnlySeries]] : [],
            };
    }

    /// <summary>The cells before the values. A single letter only says what kind of record the row is.</summary>
    private static string SeriesName(Body rows, int row, Axis axis, int? clock)
    {
        var cells = Enumerable.Range(0, axis.First).Where(column => column != clock)
            .Select(column => rows.Text(row, column))
            .Where((cell, i) => cell.Length > 1 || (cell.Length == 1 && (i > 0 || axis.First == 1)));
        return string.Join(' ', cells) is { Length: > 0 } name ? name : OnlySeries;
    }

    /// <summary>A time of day as it is, or the number in "HE 3", "3B" or "H1Q3", with any mark of repetition.</summary>
    private static string? PeriodLabel(string cell)
    {
        if (StampSyntax.ParseClock(Encoding.UTF8.GetBytes(cell)) is not null)
        {
            return cell;
        }

        if (Numbered().Match(cell) is not { Success: true } match)
        {
            return null;
        }

        var number = int.Parse(match.Groups["number"].Value);
        return match.Groups["quarter"].Success
            ? $"{(4 * (number - 1)) + int.Parse(match.Groups["quarter"].Value)}"
            : $"{number}{match.Groups["mark"].Value}";
    }

    [GeneratedRegex(
        @"^(h|he|hr|hour|hora|heure|stunde|period|qh)?[ _]?(?<number>[0-9]{1,3})(q(?<quarter>[1-4])|(?<mark>[abx*]))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Numbered();

    /// <summary>Neighbouring cells of one row that are dates, or that count through a day.</summary>
    private sealed record Axis(int Row, int First, string[] Labels, bool HasDates)
    {
        public static Axis? Of(Sheet sheet, int row)
        {
            var kinds = CellKinds.OfRow(sheet, row);
            var first = Array.IndexOf(kinds, CellKind.Date);
            var dateCount = first < 0 ? 0 : kinds.Skip(first).TakeWhile(kind => kind == CellKind.Date).Count();
            if (dateCount > 1 && !kinds.Contains(CellKind.Number))
            {
                return new Axis(row, first, sheet.Texts(row)[first..(first + dateCount)], HasDates: true);
            }

            if (kinds.Length < LeastClocks)
            {
                return null;
            }

            var all = Array.ConvertAll(sheet.Texts(row), PeriodLabel);
            first = Math.Max(0, Array.FindIndex(all, label => label is not null));
            string[] labels = [.. all.Skip(first).TakeWhile(label => label is not null).OfType<string>()];
            var areClocks = labels.Length >= LeastClocks && kinds[first] == CellKind.Clock;
            if (areClocks && labels[^1] is "00:00" or "0:00" or "00:00:00")
            {
                labels[^1] = "24:00";
            }

            var counts = labels.Length >= LeastNumbered && labels[0] is "0" or "1"
                && labels.Distinct().Count() >= labels.Length - 1
                && labels.Select(label => int.TryParse(label.TrimEnd("abxABX*".ToCharArray()), out var n) ? n : -1)
                    .Index().All(label => Math.Abs(label.Item - label.Index) <= 2);
            return areClocks || counts ? new Axis(row, first, labels, HasDates: false) : null;
        }
    }
}
