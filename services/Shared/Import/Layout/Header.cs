namespace EnergyMesh.Import;

/// <summary>Where a table begins, under any titles.</summary>
/// <param name="Row">The row of names, or null if there is none.</param>
/// <param name="FirstValues">The first row that can hold values.</param>
/// <param name="Names">The name of each column, with its unit if a second row gives one.</param>
/// <param name="DateColumn">The column that is full of dates, if one is.</param>
internal sealed record Header(int? Row, int FirstValues, string[] Names, int? DateColumn)
{
    private const int SampleRows = 500;

    /// <summary>What else each column may be called, by the other rows of the header.</summary>
    public string[][] Aliases { get; private init; } = [];

    public static Header Find(Sheet sheet, Reading reading)
    {
        var given = Given(sheet, reading);
        List<Line> lines =
        [
            .. Enumerable.Range(given ?? 0, sheet.RowCount - (given ?? 0))
                .Where(row => !sheet.IsBlank(row))
                .Take(SampleRows)
                .Select(row => new Line(row, CellKinds.OfRow(sheet, row))),
        ];
        var values = lines.Where(line => line.HasValue).ToList();
        if (values.Count == 0)
        {
            throw Reading.Refusal("It must have a row of column names, and rows of values under it.");
        }

        var dates = FindDates(values);
        if (dates is null && values.Exists(line => line.Kinds.Contains(CellKind.Number)))
        {
            var captions = lines.Skip(given is null ? 0 : 1)
                .Where(line => Captions.DateOf(sheet, line.Row) is not null);
            lines = [.. lines.Except(captions)];
            values = lines.FindAll(line => line.HasValue);
        }

        var width = Commonest(values.Select(line => line.Kinds.Length));
        var first = dates is { } column ? FirstDated(sheet, lines, column) : FirstUndated(lines, values, width);
        if (given is { } names && (dates is null || first == 0))
        {
            first = lines.FindIndex(1, line => !HeaderRows.Describes(sheet, line.Row, names));
        }

        if (first < 0)
        {
            throw Reading.Refusal("It has no rows of values under its column names.");
        }

        // A lone cell at the left is a title, unless the table itself is that narrow.
        var above = lines[..first].FindAll(line => given is not null || width == 1 || line.Kinds.Length > 1);

        // So is a row with figures of its own that is far too short to name the columns.
        var isTitle = given is null && !reading.Options.Header && above is [.., { HasValue: true } last]
            && 2 * last.Kinds.Length <= width;
        if (above.Count == 0 || isTitle || reading.Options is { HasHeader: true, Header: false })
        {
            return new Header(null, lines[first].Row, [], dates);
        }

        var header = new HeaderRows(sheet, above.ConvertAll(line => line.Row), isGiven: given is not null);
        if (header.RowCount > 2 || (header.RowCount == 2 && !header.HasUnits))
        {
            reading.Notes.Add(
                $"The header has {header.RowCount} rows, with the names in row {sheet.LineOf(header.NameRow)}. "
                    + $"{reading.Ask("headerRow")} if another has them.");
        }

        var firstValues = dates is null ? above[^1].Row + 1 : lines[first].Row;
        return new Header(header.NameRow, firstValues, header.Names, dates) { Aliases = header.Aliases };
    }

    public static bool HasValues(Sheet sheet) => Enumerable.Range(0, Math.Min(sheet.RowCount, SampleRows))
        .Any(row => new Line(row, CellKinds.OfRow(sheet, row)).HasValue);

    public static T Commonest<T>(IEnumerable<T> items)
        where T : notnull =>
        items.CountBy(item => item).MaxBy(count => (count.Value, count.Key)).Key;

    private static int? Given(Sheet sheet, Reading reading)
    {
        var line = reading.Options.HeaderRow;
        var row = Enumerable.Range(0, line == 0 ? 0 : sheet.RowCount).FirstOrDefault(i => sheet.LineOf(i) == line, -1);
        return line == 0 ? null
            : row >= 0 && !sheet.IsBlank(row) ? row
            : throw reading.BadOption("headerRow", line, "the number of a row that has names, counted from 1");
    }

    /// <summary>
    /// A date in a title does not count: the column's dates must go on for most of the rows from its first.
    /// </summary>
    private static int? FindDates(List<Line> values)
    {
        var columns = values.Select(line => Array.IndexOf(line.Kinds, CellKind.Date)).Where(i => i >= 0).ToList();
        if (columns.Count == 0)
        {
            return null;
        }

        var column = -Commonest(columns.Select(index => -index));
        var rest = values.SkipWhile(line => line[column] != CellKind.Date).ToList();
        var dated = rest.Count(line => line[column] == CellKind.Date);
        return 2 * dated > rest.Count && 2 * dated >= Math.Min(values.Count - rest.Count, 20) ? column : null;
    }

    private static int FirstDated(Sheet sheet, List<Line> lines, int column)
    {
        var first = Enumerable.Range(0, lines.Count).First(i => lines[i][column] == CellKind.Date
            && (lines[i].Kinds.Contains(CellKind.Number)
                || lines.Skip(i + 1).Take(1).All(next => next[column] == CellKind.Date)
                || lines.Skip(i + 1).All(later => later[column] != CellKind.Date)));

        // A row of values whose time is broken must not pass for the header.
        while (first > 0 && lines[first - 1].HasValue && sheet.BeginsWithDigit(lines[first - 1].Row, column))
        {
            first--;
        }

        return first;
    }

    /// <summary>The first row with the shape of most rows. "Height; 92" above a table of numbers has another.</summary>
    private static int FirstUndated(List<Line> lines, List<Line> values, int width)
    {
        var startsWithText = 2 * values.Count(line => line[0] == CellKind.Text) > values.Count;
        var first = lines.FindIndex(line =>
            line.HasValue && (line[0] == CellKind.Text) == startsWithText && 2 * line.Kinds.Length >= width);
        first = first < 0 ? lines.IndexOf(values[0]) : first;
        while (first > 1 && !lines[first - 1].Kinds.Contains(CellKind.Text))
        {
            first--;
        }

        // Names may be numbers, such as years or quantile levels, but then some stand over a column of another kind.
        var isHeader = first + 1 < lines.Count && (first == 0 || lines[first - 1].Filled * 2 <= width)
            && lines[first].Kinds.Index().Any(cell =>
                cell.Item == CellKind.Text && lines[first + 1][cell.Index] == CellKind.Number);
        return isHeader ? first + 1 : first;
    }

    private sealed record Line(int Row, CellKind[] Kinds)
    {
        public bool HasValue => Kinds.Any(kind => kind is CellKind.Number or CellKind.Date);

        public int Filled => Kinds.Count(kind => kind != CellKind.Empty);

        public CellKind this[int column] => column < Kinds.Length ? Kinds[column] : CellKind.Empty;
    }
}
