using System.Text;
using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>Dates that stand above rows and not in them: in a title, or in a caption over each day.</summary>
internal static partial class Captions
{
    private const int MostCells = 3;
    private const int MostTitleRows = 100;

    /// <summary>The date in a row that holds nothing else, apart from a label such as "Date:".</summary>
    public static string? DateOf(Sheet sheet, int row)
    {
        var width = sheet.UsedWidth(row);
        if (width is 0 or > MostCells || (width > 1 && sheet.BeginsWithDigit(row, 0))
            || CellKinds.Of(sheet[row, width - 1]) is not (CellKind.Date or CellKind.Text))
        {
            return null;
        }

        var cells = Array.FindAll(sheet.Texts(row), cell => cell.Length > 0);
        var isCaption = cells.Length == 1 || (cells.Length == 2 && DateLabel().IsMatch(cells[0]));
        return isCaption ? InTitle(sheet, row) : null;
    }

    /// <summary>The one date in a row of titles, whatever else it holds.</summary>
    public static string? InTitle(Sheet sheet, int row) =>
        DatesIn(sheet.Texts(row)).ToList() is [var only] ? only : null;

    /// <summary>Whether a caption's date heads a row of values, and is not itself a day that has none.</summary>
    public static bool Heads(string date, Sheet sheet, int row)
    {
        var kinds = CellKinds.OfRow(sheet, row);
        var column = Array.IndexOf(kinds, CellKind.Date);
        return kinds.Contains(CellKind.Number)
            && (column < 0 || Days(Parse(date)!.Value).Intersect(Days(Parse(sheet.Text(row, column))!.Value)).Any());
    }

    /// <summary>
    /// The day of a table whose rows have none: the option's, or the one date in its titles. Doubt gives null.
    /// </summary>
    public static string? OfTitles(Sheet sheet, int end, Reading reading)
    {
        if (reading.Options.Date.Trim() is { Length: > 0 } given)
        {
            return Parse(given) is { Order: DateOrder.Certain or DateOrder.Dotted, HasClock: false }
                ? given
                : throw reading.BadOption("date", given, "a date such as 2024-03-31");
        }

        var dates = Enumerable.Range(0, Math.Min(end, MostTitleRows)).SelectMany(row => DatesIn(sheet.Texts(row)));
        if (dates.DistinctBy(date => Days(Parse(date)!.Value).First()).ToList() is not [var only])
        {
            return null;
        }

        var stamp = Parse(only)!.Value;
        var isOpen = stamp.Order == DateOrder.Obscure
            || (stamp is { Order: DateOrder.Open, Day: <= 12, Month: <= 12 } && stamp.Day != stamp.Month);
        return isOpen && !reading.Options.HasDayFirst && reading.Publisher.DayFirst is null ? null : only;
    }

    /// <summary>A date with a time of day, or after a word such as "published", is that of the file.</summary>
    private static IEnumerable<string> DatesIn(string[] cells)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            var isOfFile = OfFile().IsMatch(cells[i])
                || (i > 0 && OfFile().IsMatch(cells[i - 1]) && !Date().IsMatch(cells[i - 1]));
            foreach (var match in Date().Matches(isOfFile ? "" : cells[i]).Where(one => Parse(one.Value) is not null))
            {
                yield return match.Value;
            }
        }
    }

    /// <summary>The midnights that a stamp could follow, with its day first or second.</summary>
    private static IEnumerable<long> Days(Stamp stamp) =>
        new[] { stamp.Wall(), stamp.Wall(dayFirst: false) }.OfType<long>().Select(wall => wall - stamp.Second);

    private static Stamp? Parse(string text) => StampSyntax.Parse(Encoding.UTF8.GetBytes(text));

    [GeneratedRegex(
        @"(?<![\d./-])(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d{4}|\d\d)"
            + @"|\d\d?\.?[ -]\p{L}{3,9}[ -]\d{4}|\p{L}{3,9} \d\d?,? \d{4})(?!\d|[T ,-]{1,3}\d\d?:\d\d)")]
    private static partial Regex Date();

    [GeneratedRegex(
        @"publish|creat|generated|issue|emisi|exported|export date|erstell|printed|updated|download|retriev|version"
            + @"|\bstand\b|\brun\b|as of|commission",
        RegexOptions.IgnoreCase)]
    private static partial Regex OfFile();

    [GeneratedRegex(@":$|(date|day|datum|tag|fecha|jour)$", RegexOptions.IgnoreCase)]
    private static partial Regex DateLabel();
}
