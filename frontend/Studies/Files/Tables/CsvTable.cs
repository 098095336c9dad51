using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using EnergyMesh.Contracts;
using NodaTime;

namespace EnergyMesh.Studies;

/// <summary>
/// A CSV file with a header, and perhaps a column of times. All that is known about the format is here.
/// What could be read in two ways is refused.
/// </summary>
internal sealed partial class CsvTable
{
    private readonly char delimiter;
    private readonly string[] header;
    private readonly List<Row> rows;

    /// <param name="content">The file.</param>
    /// <param name="zone">The zone of times that have no offset.</param>
    /// <exception cref="InvalidInputException">The content is not such a table.</exception>
    public CsvTable(ReadOnlyMemory<byte> content, DateTimeZone zone)
    {
        var text = Decode(content);
        var names = Quoted().Replace(FirstLine().Match(text).Value, "");
        delimiter = names.Contains('\t') ? '\t' : names.Contains(';') ? ';' : ',';
        rows = [.. Split(text).SkipWhile(row => row.IsBlank)];
        rows = rows[..(rows.FindLastIndex(row => !row.IsBlank) + 1)];
        if (rows.Count < 2)
        {
            throw Refusal("It must have a row of column names, and rows of values under it.");
        }

        header = rows[0].Cells;
        rows.RemoveAt(0);
        if (rows.Find(row => !row.IsBlank && !Fits(row.Cells)) is { } ragged)
        {
            throw Refusal(
                $"Row {ragged.Line} has {ragged.Cells.Length} cells, but the first row names {header.Length} columns.");
        }

        if (FindTimeColumn() is { } column)
        {
            rows.RemoveAll(row => row.IsBlank);
            Times = ReadTimes(column, zone);
        }
        else if (rows.Find(row => row.IsBlank) is { } blank)
        {
            throw Refusal($"Row {blank.Line} is blank, and no times say if it is a period. Delete it, or write NaN.");
        }
    }

    /// <summary>The time of each row, or null if the table has none.</summary>
    public IReadOnlyList<Instant>? Times { get; }

    public int RowCount => rows.Count;

    /// <summary>A row's number as an editor or a spreadsheet shows it.</summary>
    public long LineOf(int row) => rows[row].Line;

    public int FindColumn(string name)
    {
        var exact = Named(StringComparison.Ordinal);
        return (exact.Count > 0 ? exact : Named(StringComparison.OrdinalIgnoreCase)) switch
        {
            [var only] => only,
            [] => throw Refusal(
                $"It has no column \"{Violations.Excerpt(name)}\". "
                    + Spelling.Suggest(name, [.. header.Take(100).Select(Violations.Excerpt)])),
            _ => throw Refusal($"It has several columns named \"{Violations.Excerpt(name)}\"."),
        };

        List<int> Named(StringComparison comparison) =>
            [.. Enumerable.Range(0, header.Length).Where(i => header[i].Equals(name.Trim(), comparison))];
    }

    /// <summary>A column's value in each of these rows. It is NaN for no row, and for an empty cell.</summary>
    public double[] Numbers(int column, IReadOnlyList<int?> wanted)
    {
        var hasDecimalComma = HasDecimalComma(column);
        return [.. wanted.Select(row => row is { } index ? Read(rows[index]) : double.NaN)];

        double Read(Row row) => IsMissing(row[column])
            ? double.NaN
            : Number(hasDecimalComma ? row[column].Replace('.', '?').Replace(',', '.') : row[column])
                ?? throw Refusal(row, column, $"it must be a number such as 1234{(hasDecimalComma ? ',' : '.')}5");
    }

    // Bytes of a legacy code page become U+FFFD. That can spoil a name, but never turn one number into another.
    private static string Decode(ReadOnlyMemory<byte> content)
    {
        if (content.Length > InputFile.MaxBytes)
        {
            throw Refusal($"It is over {InputFile.MaxBytes >> 20} MB, the limit for a table.");
        }

        var text = Encoding.UTF8.GetString(Unicode.ToUtf8(content).Span).TrimStart('\uFEFF');
        return text.Contains('\0') ? throw Refusal("It is not text. Save it as CSV.") : text;
    }

    private static bool IsMissing(string cell) =>
        cell.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "#N/A" or "NULL";

    private static double? Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static InvalidInputException Refusal(string cause) => new("", cause);

    [GeneratedRegex(@"[^\r\n]*\S[^\r\n]*", RegexOptions.NonBacktracking)]
    private static partial Regex FirstLine();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();

    [GeneratedRegex("^[0-9]{1,4}([-/.])[0-9]{1,2}\\1[0-9]{1,4}")]
    private static partial Regex Date();

    [GeneratedRegex("date|time", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    private InvalidInputException Refusal(Row row, int column, string cause) => Refusal(
        $"Row {row.Line} has \"{Violations.Excerpt(row[column])}\" under \"{Violations.Excerpt(header[column])}\"; "
            + $"{cause}.");

    private List<Row> Split(string text)
    {
        using var reader = CsvReader.FromText(text, new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MalformedData = CsvMalformedDataHandling.Throw,
        });
        try
        {
            var found = new List<Row>();
            while (reader.Read())
            {
                found.Add(new Row(reader.LineNumber, [.. reader.Current.ToArray().Select(cell => cell.Trim())]));
            }

            return found;
        }
        catch (CsvFormatException error)
        {
            throw Refusal($"Row {error.LineNumber} has a quotation mark that is out of place.");
        }
    }

    /// <summary>Empty cells at the end of a row or of the header come from a trailing delimiter.</summary>
    private bool Fits(string[] cells) =>
        cells.Length > Array.FindLastIndex(header, name => name.Length > 0)
        && cells.Skip(header.Length).All(cell => cell.Length == 0);

    /// <summary>Where semicolons or tabs part the cells, either mark may be the decimal one or group digits.</summary>
    private bool HasDecimalComma(int column)
    {
        var marked = rows.Where(row => delimiter != ',' && row[column].AsSpan().ContainsAny('.', ',')).ToList();
        var telling = marked.Find(row =>
            !ThousandsOrDecimals().IsMatch(row[column]) && Number(row[column].Replace(',', '.')) is not null);
        return telling is null && marked.Find(row => ThousandsOrDecimals().IsMatch(row[column])) is { } unclear
            ? throw Refusal(unclear, column, "that mark could group thousands. Save it with four decimals, or none")
            : telling?[column].Contains(',') == true;
    }

    /// <summary>
    /// Errs towards finding one. Times in a spelling that is not known here, such as a spreadsheet's day numbers, are
    /// then refused; taken for plain values, they would hide a missing row.
    /// </summary>
    private int? FindTimeColumn()
    {
        var first = rows.First(row => !row.IsBlank);
        var dated = Array.FindIndex(first.Cells, Date().IsMatch);
        var (start, end) = (Number(first[0].Replace(',', '.')), Number(rows[^1][0].Replace(',', '.')));
        var isText = !IsMissing(first[0]) && (start ?? end) is null;
        return dated >= 0 ? dated : isText || (start > 10_000 && TimeName().IsMatch(header[0])) ? 0 : null;
    }

    /// <summary>A time that the clocks repeat is the earlier one, unless the row before has passed that.</summary>
    private Instant[] ReadTimes(int column, DateTimeZone zone)
    {
        var times = new Instant[rows.Count];
        Row? repeated = null;
        foreach (var (i, row) in rows.Index())
        {
            var meanings = IsoTime.Parse(row[column], zone)
                ?? throw Refusal(row, column, $"it must be {IsoTime.Expected}");
            if (meanings.Length == 0)
            {
                throw Refusal(row, column, $"the clocks in {zone.Id} skip that time. Check timeZone, or give offsets");
            }

            times[i] = i > 0 && meanings[0] <= times[i - 1] ? meanings[^1] : meanings[0];
            repeated ??= meanings.Length > 1 ? row : null;
        }

        return repeated is not null && !times.Order().SequenceEqual(times)
            ? throw Refusal(
                repeated, column, $"the clocks in {zone.Id} repeat that time. Sort the rows, or give offsets")
            : times;
    }

    private sealed record Row(long Line, string[] Cells)
    {
        public bool IsBlank => Cells.All(cell => cell.Length == 0);

        public string this[int column] => column < Cells.Length ? Cells[column] : "";
    }
}
