using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

internal enum DateForm
{
    /// <summary>Any spelling that <see cref="StampSyntax"/> knows.</summary>
    Text,

    /// <summary>A spreadsheet's days since 30 December 1899.</summary>
    Serial,

    /// <summary>Seconds or milliseconds since 1970 in UTC.</summary>
    Unix,

    /// <summary>A year, with a month or a day in columns of their own.</summary>
    Parts,
}

/// <summary>The columns that together say when a row is.</summary>
/// <param name="Form">How the date is written.</param>
/// <param name="Date">The column of the date, or of the year.</param>
internal sealed partial record TimeColumns(DateForm Form, int Date)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase;

    public int? Month { get; init; }

    /// <summary>The day of the month, or of the year if there is no month.</summary>
    public int? Day { get; init; }

    /// <summary>A time of day, such as 06:15.</summary>
    public int? Clock { get; init; }

    /// <summary>The number of an hour or of a shorter period within its day.</summary>
    public int? Hour { get; init; }

    public int? Minute { get; init; }

    public int[] All => [.. new[] { Date, Month, Day, Clock, Hour, Minute }.OfType<int>()];

    /// <summary>The table's time columns, or null if it has none.</summary>
    public static TimeColumns? Find(Body body, Reading reading)
    {
        var given = reading.Options.TimeColumn.Trim();
        if (ColumnNames.AreSame(given, "none"))
        {
            return null;
        }

        int[] candidates = given.Length > 0
            ? [ColumnNames.Find(body.Names, given)]
            : [.. Enumerable.Range(0, body.Names.Count).OrderBy(column => NamesEnd(body.Names[column]))];
        var found = candidates.Select(column => Dated(body, column, given.Length > 0))
            .FirstOrDefault(dated => dated is not null) ?? InParts(body) ?? OnFirstRowsOfDays(body);
        if (found is not null)
        {
            return found.WithTimeOfDay(body);
        }

        // Times that were taken for text or for values would hide a missing row.
        foreach (var column in candidates.Where(column => given.Length > 0 || LooksDated(body, column)))
        {
            throw body.Refusal(
                0, column, $"it must be {StampSyntax.Expected}. {reading.Ask("timeColumn", "none")} to ignore times");
        }

        return null;
    }

    public static bool NamesEnd(string name) => EndName().IsMatch(name);

    public bool CountsHours(Body body) => Hour is { } column && HourName().IsMatch(body.Names[column]);

    private static TimeColumns? Dated(Body body, int column, bool isGiven)
    {
        var isNamed = isGiven || (TimeName().IsMatch(body.Names[column]) && Unit.OfColumn(body.Names[column]) is null);
        bool IsStamp(int row) => StampSyntax.Parse(body[row, column]) is not null;

        // 20240131 could be a value, so it takes a name or the first place to make it a date.
        if (Mostly(body, row => CellKinds.Of(body[row, column]) == CellKind.Date)
            || (isNamed && Mostly(body, IsStamp))
            || (column == 0 && body.RowCount > 2 && body.Sample().All(IsStamp)))
        {
            return new TimeColumns(DateForm.Text, column);
        }

        return !isNamed ? null
            : Mostly(body, row => Number(body, row, column) is > 10_000 and < 100_000) ? new(DateForm.Serial, column)
            : Mostly(body, row => Number(body, row, column) is (> 3e8 and < 4e9) or (> 3e11 and < 4e12))
                ? new(DateForm.Unix, column)
                : null;
    }

    private static TimeColumns? InParts(Body body)
    {
        var (month, day) = (Named(body, MonthName()), Named(body, DayName()));
        return (month ?? day) is not null && Named(body, YearName()) is { } year
            && Mostly(body, row => Number(body, row, year) is >= 1800 and < 2200)
                ? new TimeColumns(DateForm.Parts, year) { Month = month, Day = day }
                : null;
    }

    /// <summary>Dates that stand only in the first row of their day, as merged cells leave them.</summary>
    private static TimeColumns? OnFirstRowsOfDays(Body body) => Enumerable.Range(0, body.Names.Count)
        .Where(column => CellKinds.Of(body[0, column]) == CellKind.Date
            && body.Sample().All(row => CellKinds.Of(body[row, column]) is CellKind.Date or CellKind.Empty))
        .Select(column => new TimeColumns(DateForm.Text, column))
        .FirstOrDefault(dated => dated.WithTimeOfDay(body).All.Length > 1);

    private static bool LooksDated(Body body, int column) => Mostly(body, row =>
        CellKinds.Of(body[row, column]) == CellKind.Text
        && (TimeName().IsMatch(body.Names[column]) ? Year() : DateShape()).IsMatch(body.Text(row, column)));

    private static int? Named(Body body, Regex name) =>
        body.Names.Select((text, column) => name.IsMatch(text) ? column : default(int?)).Min();

    private static bool Mostly(Body body, Func<int, bool> holds) =>
        2 * body.Sample().Count(holds) > body.Sample().Count();

    private static double? Number(Body body, int row, int column) =>
        NumberSyntax.Parse(body[row, column], '.') ?? NumberSyntax.Parse(body[row, column], ',');

    /// <summary>Adds the columns that give the time, where the date has none.</summary>
    private TimeColumns WithTimeOfDay(Body body)
    {
        var hasOwnTime = Form == DateForm.Unix || body.Sample().Any(row => Form == DateForm.Serial
            ? Number(body, row, Date) % 1 > 0
            : StampSyntax.Parse(body[row, Date])?.Second > 0);
        if (hasOwnTime)
        {
            return this;
        }

        var datesRepeat = body.Sample().CountBy(row => string.Join(' ', All.Select(column => body.Text(row, column))))
            .Any(date => date.Value > 1);
        var clock = Enumerable.Range(0, body.Names.Count)
            .Where(column => datesRepeat || ClockName().IsMatch(body.Names[column]))
            .Where(column => Mostly(body, row => CellKinds.Of(body[row, column]) == CellKind.Clock))
            .OrderBy(column => NamesEnd(body.Names[column]))
            .Select(column => (int?)column)
            .FirstOrDefault();

        // Beside dates that do not repeat, HR is Croatia.
        var hour = datesRepeat ? Named(body, HourName()) ?? Named(body, PeriodName()) : Named(body, HourWord());
        return clock is not null ? this with { Clock = clock }
            : hour is { } column && Mostly(body, row => Number(body, row, column) is >= 0 and <= 300)
                ? this with { Hour = hour, Minute = Named(body, MinuteName()) }
                : this;
    }

    [GeneratedRegex(
        @"(?<![a-z]|real.)(date|datum|time|zeit|epoch|unix|fecha)|stamp|uhrzeit|yymmdd|(?-i:(?<!Real)Time|Date)"
            + @"|^(day|tag|jour|ts?|utc|mtu)( ?[\[(].*)?$",
        AnyCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"^(time|zeit|uhrzeit|start|begin|anfang|von|from|hour|heure|hora|end|bis)", AnyCase)]
    private static partial Regex ClockName();

    [GeneratedRegex(@"(?<![a-z])(end|ending|ende|bis|until|fin)(?![a-z])|(?-i:[a-z]End)|^endtime", AnyCase)]
    private static partial Regex EndName();

    [GeneratedRegex("^(year|yr|yyyy|jahr|année|año)$", AnyCase)]
    private static partial Regex YearName();

    [GeneratedRegex("^(month|mo|mon|monat|mois|mes)$", AnyCase)]
    private static partial Regex MonthName();

    [GeneratedRegex("^(day|dy|dd|doy|day.?of.?year|tag|jour|día)$", AnyCase)]
    private static partial Regex DayName();

    [GeneratedRegex(
        @"^(hours?|hr|hh|he|hour.?(end(ing)?|of.?day)|delivery.?hour|stunde|heure|hora|ora|uur|godzina|hodina|timme)"
            + @"( ?[\[(].*)?$",
        AnyCase)]
    private static partial Regex HourName();

    [GeneratedRegex("^(hour|stunde|heure|hora)$", AnyCase)]
    private static partial Regex HourWord();

    [GeneratedRegex("^((settlement|trading).?)?(period|interval|quarter|qh|viertelstunde)$", AnyCase)]
    private static partial Regex PeriodName();

    [GeneratedRegex("^minute$", AnyCase)]
    private static partial Regex MinuteName();

    [GeneratedRegex(@"^\d{1,4}([-/.])\d{1,2}\1\d{1,4}")]
    private static partial Regex DateShape();

    [GeneratedRegex(@"(19|20)\d\d|\d[-/.]\d+[-/.]\d")]
    private static partial Regex Year();
}
