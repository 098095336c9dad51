using System.Text.RegularExpressions;
using EnergyMesh.Contracts;

namespace EnergyMesh.Import;

/// <summary>Finds the columns that say when a row is, by their names and by what they hold.</summary>
internal sealed partial class TimeColumnSearch(Body body, Reading reading)
{
    private readonly ColumnSample sample = new(body);

    private IEnumerable<int> Columns => Enumerable.Range(0, body.Names.Count);

    /// <summary>The table's time columns, or null if it has none.</summary>
    public static TimeColumns? Find(Body body, Reading reading)
    {
        var given = reading.Options.TimeColumn.Trim();
        var search = new TimeColumnSearch(body, reading);
        return given.Length == 0 ? search.Guess() : ColumnNames.AreSame(given, "none") ? null : search.Given(given);
    }

    public static bool HasDates(Body body, Reading reading)
    {
        var search = new TimeColumnSearch(body, reading.Afresh());
        var given = reading.Options.TimeColumn.Trim();
        if (given.Length > 0 && search.NamedColumns(given)[0] is var first
            && (search.Dated(first, isGiven: true) is not null || search.sample.IsWhole(first, 1800, 2199)))
        {
            return true;
        }

        return search.Columns.Any(column => search.Dated(column, isGiven: false) is not null)
            || search.Columns.Any(search.LooksDated)
            || (search.InParts() ?? search.OnFirstRowsOfDays()) is not null;
    }

    private TimeColumns? Guess()
    {
        var dated = Columns.OrderBy(column => TimeNames.IsEnd(body.Names[column]))
            .Select(column => Dated(column, isGiven: false)).OfType<TimeColumns>().ToList();
        if ((dated.FirstOrDefault() ?? InParts() ?? OnFirstRowsOfDays()) is { } first)
        {
            return new RivalTimes(body, reading).Prefer(WithTimeOfDay(first), dated);
        }

        // Times that were taken for text or for values would hide a missing row.
        return Columns.Where(LooksDated).Select(column => (int?)column).FirstOrDefault() is { } unread
            ? throw NoTime(unread)
            : null;
    }

    /// <summary>One column, or several in the order year, month, day, hour, minute, or date and time of day.</summary>
    private TimeColumns Given(string given)
    {
        var columns = NamedColumns(given);
        if (body.AddedDates is { } added && !columns.Contains(added))
        {
            columns.Insert(0, added);
        }

        if (columns.Count == 1)
        {
            return WithTimeOfDay(Dated(columns[0], isGiven: true) ?? InParts() ?? throw NoTime(columns[0]));
        }

        var date = Dated(columns[0], isGiven: true)
            ?? (sample.IsWhole(columns[0], 1800, 2199) ? Parts(columns) : throw NoTime(columns[0]));
        return columns[date.All.Length..] switch
        {
            [] => date,
            [var clock] when sample.IsClock(clock) => date with { Clock = clock },
            [var clock] when sample.IsPacked(clock) => date with { Clock = clock, IsClockPacked = true },
            [var hour] => date with { Hour = hour },
            [var hour, var part] when TimeNames.Period().IsMatch(body.Names[part]) =>
                date with { Hour = hour, Interval = part },
            [var hour, var minute] => date with { Hour = hour, Minute = minute },
            _ => throw reading.BadOption("timeColumn", given, "no more than a date, an hour and a minute"),
        };

        TimeColumns Parts(List<int> parts) =>
            sample.IsWhole(parts[1], 1, 12) && !TimeNames.Day().IsMatch(body.Names[parts[1]])
                ? new(DateForm.Parts, parts[0]) { Month = parts[1], Day = parts.Count > 2 ? parts[2] : null }
                : new(DateForm.Parts, parts[0]) { Day = parts[1] };
    }

    private List<int> NamedColumns(string given)
    {
        var names = ColumnNames.Matches(body.Names, given).Count > 0 ? [given] : given.Split([';', ',', '+']);
        return [.. names.Select(name => ColumnNames.Find(body.Names, name)).Distinct()];
    }

    private InvalidInputException NoTime(int column) => body.Refusal(
        0, column, $"it must be {StampSyntax.Expected}. {reading.Ask("timeColumn", "none")} to ignore times");

    private TimeColumns? Dated(int column, bool isGiven)
    {
        var name = body.Names[column];
        var isNamed = isGiven || (TimeNames.IsTime(name) && Unit.OfColumn(name) is null);
        bool IsStamp(int row) => sample.Stamp(row, column) is not null;

        // 20240131 could be a value, so it takes a name, the first place or a table without names to make it a date.
        if (sample.Mostly(row => CellKinds.Of(body[row, column]) == CellKind.Date)
            || (isNamed && sample.Mostly(IsStamp))
            || ((column == 0 || !body.IsNamed(column)) && body.RowCount > 2 && body.Sample().All(IsStamp)))
        {
            return new TimeColumns(DateForm.Text, column);
        }

        return !isNamed ? null
            : sample.Mostly(row => sample.Number(row, column) is > 10_000 and < 100_000) ? new(DateForm.Serial, column)
            : sample.Mostly(row => sample.Number(row, column) is (> 3e8 and < 4e9) or (> 3e11 and < 4e12))
                ? new(DateForm.Unix, column)
                : null;
    }

    private TimeColumns? InParts()
    {
        var (month, day) = (Named(TimeNames.Month()), Named(TimeNames.Day()));
        if ((month ?? day) is not null && Named(TimeNames.Year()) is { } year
            && sample.Mostly(row => sample.Number(row, year) is >= 1800 and < 2200))
        {
            return new TimeColumns(DateForm.Parts, year) { Month = month, Day = day };
        }

        if (month is { } first && day is not null && sample.IsWhole(first, 1, 12))
        {
            if (reading.Options.Year != 0)
            {
                return new TimeColumns(DateForm.WithoutYear, first) { Month = month, Day = day };
            }

            reading.Notes.Add($"Its rows have a month and a day, but no year. {reading.Ask("year")} to date them.");
        }

        return Columns.SkipLast(3).Where(column => !body.IsNamed(column) && sample.IsWhole(column, 1900, 2199))
            .SelectMany(UnnamedParts)
            .FirstOrDefault(date => body.RowCount > 1 && sample.IsNearlyUnique(WithTimeOfDay(date).All));
    }

    /// <summary>A year is followed by its month and day, or by the day of the year and then by those.</summary>
    private IEnumerable<TimeColumns> UnnamedParts(int year) => new[] { year + 2, year + 1 }
        .Where(month => month + 1 < body.Names.Count)
        .Where(month => sample.IsWhole(month, 1, 12) && sample.IsWhole(month + 1, 1, 31))
        .Where(month => month == year + 1 || body.Sample().All(row =>
            sample.Number(row, year + 1) - sample.Number(row, month + 1) == DaysBefore(row, year, month)))
        .Select(month => new TimeColumns(DateForm.Parts, year) { Month = month, Day = month + 1 });

    private int DaysBefore(int row, int year, int month) =>
        new DateOnly((int)sample.Number(row, year)!, (int)sample.Number(row, month)!, 1).DayOfYear - 1;

    /// <summary>Dates that stand only in the first row of their day, as merged cells leave them.</summary>
    private TimeColumns? OnFirstRowsOfDays() => Columns
        .Where(column => CellKinds.Of(body[0, column]) == CellKind.Date
            && body.Sample().All(row => CellKinds.Of(body[row, column]) is CellKind.Date or CellKind.Empty))
        .Select(column => new TimeColumns(DateForm.Text, column))
        .FirstOrDefault(dated => WithTimeOfDay(dated).All.Length > 1);

    /// <summary>Adds the columns that give the time, where the date has none.</summary>
    private TimeColumns WithTimeOfDay(TimeColumns date)
    {
        if (sample.HasOwnTime(date))
        {
            return date;
        }

        var datesRepeat = sample.Repeats(date.All);
        var clock = First(Columns
            .Where(column => (datesRepeat || TimeNames.Clock().IsMatch(body.Names[column])) && sample.IsClock(column))
            .OrderBy(column => TimeNames.IsEnd(body.Names[column])));
        if (clock is not null)
        {
            return date with { Clock = clock };
        }

        // Without a telling name, the time of day is the number after the date.
        var next = date.All.Max() + 1;
        var mayBeTime = datesRepeat && next < body.Names.Count - 1
            && (!body.IsNamed(next) || ColumnNames.AreSame(body.Names[next], "h"));
        int? unnamed = mayBeTime ? next : null;
        var packed = First(Columns.Except(date.All).Where(column => sample.IsPacked(column)
            && (column == unnamed || (datesRepeat && TimeNames.PackedClock().IsMatch(body.Names[column])))));
        if (packed is not null)
        {
            return date with { Clock = packed, IsClockPacked = true };
        }

        // Beside dates that do not repeat, HR is Croatia.
        var hour = datesRepeat ? Named(TimeNames.Hour()) ?? Named(TimeNames.Period()) : Named(TimeNames.HourWord());
        hour ??= unnamed is { } number && sample.IsWhole(number, 0, 100) ? number : null;
        return hour is { } found && sample.Mostly(row => sample.Number(row, found) is >= 0 and <= 300)
            ? WithinHour(date with { Hour = found }, found)
            : date;
    }

    private TimeColumns WithinHour(TimeColumns columns, int hour)
    {
        // Away from the hour, "min" is a least value and "mm" is rain.
        var next = hour + 1;
        var isNextMinute = next < body.Names.Count && sample.IsWhole(next, 0, 60) && (body.IsNamed(next)
            ? TimeNames.Minute().IsMatch(body.Names[next])
                && (sample.Repeats(columns.All) || sample.Distinct([next]) == 1)
            : sample.Distinct([.. columns.All, next]) > sample.Distinct(columns.All)
                && (sample.Distinct([next]) >= 30 || body.Sample().All(row => sample.Number(row, next) % 5 == 0)));
        var minute = First(Columns.Where(column => ColumnNames.AreSame(body.Names[column], "minute")))
            ?? (isNextMinute ? next : null);
        var interval = First(Columns.Where(column =>
            column != hour && TimeNames.Period().IsMatch(body.Names[column]) && sample.IsWhole(column, 1, 12)));
        var countsWithin = minute is null && interval is not null && (sample.Repeats(columns.All) || interval == next);
        return columns with { Minute = minute, Interval = countsWithin ? interval : null };
    }

    private bool LooksDated(int column) => sample.Mostly(row =>
        CellKinds.Of(body[row, column]) == CellKind.Text
        && (TimeNames.IsTime(body.Names[column]) ? Year() : DateShape()).IsMatch(body.Text(row, column)));

    private int? Named(Regex name) => First(Columns.Where(column => name.IsMatch(body.Names[column])));

    private static int? First(IEnumerable<int> columns) => columns.Select(column => (int?)column).FirstOrDefault();

    [GeneratedRegex(@"^\d{1,4}([-/.])\d{1,2}\1\d{1,4}")]
    private static partial Regex DateShape();

    [GeneratedRegex(@"(19|20)\d\d|\d[-/.]\d+[-/.]\d")]
    private static partial Regex Year();
}
