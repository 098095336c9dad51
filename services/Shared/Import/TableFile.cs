using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>
/// The one reader of users' tables. It goes from bytes to cells, finds the header, the times and the numbers, and gives
/// columns on equal periods. What could be read in two ways is refused, with the option that settles it.
/// </summary>
public sealed class TableFile
{
    private readonly Table table;
    private readonly List<Table> others;

    private TableFile(Table table, List<Table> others) => (this.table, this.others) = (table, others);

    /// <summary>The zone of the table's times, or null if it has none.</summary>
    public DateTimeZone? Zone => table.Timeline?.Zone;

    public bool HasHeader => table.Facts.HeaderRow > 0;

    /// <summary>What has been assumed or left out so far, in plain words.</summary>
    public IEnumerable<string> Notes => table.Reading.Notes;

    /// <summary>
    /// What to ask for to get each column of numbers: its name, or its place if another has that name.
    /// </summary>
    public IReadOnlyList<string> Columns => field ??=
    [
        .. table.Numbers.Indexes.Select(column => table.Body.Names.Count(table.Body.Names[column].Equals) == 1
            ? table.Body.Names[column]
            : $"column {column + 1}"),
    ];

    /// <param name="content">A text file or a workbook.</param>
    /// <param name="options">What the file does not say itself.</param>
    /// <param name="place">Where the user would give an option.</param>
    /// <param name="fallbackZone">The zone if neither the options nor the file name one. Default UTC.</param>
    /// <param name="cancellation">Stops this, and later calls on the result.</param>
    /// <exception cref="InvalidInputException">It is no table, is too large, or is unclear.</exception>
    public static TableFile Read(
        ReadOnlyMemory<byte> content,
        TableOptions options,
        Place place,
        DateTimeZone? fallbackZone = null,
        CancellationToken cancellation = default)
    {
        if (content.Length > Limits.FileBytes)
        {
            throw Reading.Refusal($"It is over {Limits.FileBytes >> 20} MB, the limit for a table.");
        }

        var reading = new Reading(options.Clone(), place, cancellation);
        if (options.Year is not (0 or (>= 1800 and < 2200)))
        {
            throw reading.BadOption("year", options.Year, "from 1800 to 2199");
        }

        var zone = fallbackZone ?? DateTimeZone.Utc;
        if (Workbook.Recognises(content.Span))
        {
            return OfWorkbook(Workbook.Read(content, reading), zone, reading);
        }

        var (text, encoding) = TextEncodings.Decode(content, reading);
        var separator = Separators.Find(text.Span, reading);
        var sheet = DelimitedText.Split(text, separator, cancellation);
        var tables = SheetTables.Of(sheet, separator == ',', zone, reading);
        tables[0].Facts.Encoding = encoding;
        tables[0].Facts.Separator = Separators.Name(separator);
        return new TableFile(tables[0], tables[1..]);
    }

    /// <exception cref="InvalidInputException">The rows do not fit equal periods, or a column is unclear.</exception>
    public TableInspection Inspect() => Inspection.Of(table);

    /// <param name="options">The column, and the form in which it is wanted.</param>
    /// <param name="zone">The zone of from and to, and of the days of the result. Default: the table's.</param>
    /// <exception cref="InvalidInputException">The column cannot be given in that form.</exception>
    public ImportedSeries ReadSeries(SeriesOptions options, DateTimeZone? zone = null)
    {
        var holder = Holder(options.Column);
        var series = new SeriesReader(holder, options).Read(zone ?? holder.Timeline?.Zone ?? DateTimeZone.Utc);
        if (holder != table)
        {
            series.Notes.Add(holder.Reading.Notes.Except(table.Reading.Notes));
        }

        return series;
    }

    /// <summary>The rows as a spreadsheet would copy them, with numbers in their plain form.</summary>
    /// <exception cref="InvalidInputException">A column's decimal mark is unclear.</exception>
    public string ToTabbedText(bool withHeader)
    {
        var written = table.AsWritten?.Value ?? table;
        var (body, numbers) = (written.Body, written.Numbers);
        var hasHeader = written.Facts.HeaderRow > 0;
        var columns = Enumerable.Range(0, body.Names.Count).Where(i => body.IsNamed(i) || !hasHeader).ToList();
        var marks = numbers.Indexes.ToDictionary(column => column, numbers.Marks.Of);
        var rows = Enumerable.Range(0, body.RowCount).Select(row => columns.Select(column => Cell(row, column)));
        rows = withHeader && hasHeader ? rows.Prepend(columns.Select(column => body.Names[column])) : rows;
        return string.Join('\n', rows.Select(cells => string.Join('\t', cells)));

        string Cell(int row, int column) =>
            marks.TryGetValue(column, out var mark) && NumberSyntax.Parse(body[row, column], mark) is { } number
                ? $"{number}"
                : body.Text(row, column).ReplaceLineEndings(" ").Replace('\t', ' ');
    }

    /// <summary>The one table that has a column. A whole name counts before the start of one.</summary>
    private Table Holder(string column)
    {
        var holders = others.Prepend(table).Where(one => column.Length == 0 || one.Matches(column).Count > 0).ToList();
        var exact = holders.FindAll(one => one.Body.Names.Any(name => ColumnNames.IsWhole(name, column)));
        holders = exact.Count > 0 && holders.TrueForAll(one => one.Facts.Sheet == table.Facts.Sheet) ? exact : holders;
        if (holders.Count > 1)
        {
            var sheets = holders.Select(one => Violations.Excerpt(one.Facts.Sheet)).Distinct().Take(5).ToList();
            throw Reading.Refusal(sheets.Count > 1
                ? $"Several sheets have such a column. {table.Reading.Ask("sheet", [.. sheets])}."
                : "Several of its tables have such a column. "
                    + $"{table.Reading.Ask("table", [.. holders.Take(5).Select(one => (object)one.Facts.Table)])}.");
        }

        // One day of a table with a column for each can still be had by its date.
        var isAsWritten = holders.Count == 0 && column.Any(char.IsDigit) && table.AsWritten is not null;
        return isAsWritten ? table.AsWritten!.Value : holders.FirstOrDefault(table);
    }

    private static TableFile OfWorkbook(List<Sheet> sheets, DateTimeZone zone, Reading reading)
    {
        var wanted = reading.Options.Sheet.Trim();
        if (wanted.Length > 0 && !sheets.Exists(sheet => ColumnNames.AreSame(sheet.Name, wanted)))
        {
            var names = string.Join(", ", sheets.Take(20).Select(sheet => Reading.Quote(sheet.Name)));
            throw reading.BadOption("sheet", wanted, $"one of {names}");
        }

        // The longest sheet is never a cover page, so a fault in it is no reason to skip it.
        var longest = sheets.MaxBy(sheet => sheet.RowCount)!;
        var tables = new List<Table>();
        foreach (var sheet in sheets.Where(sheet => sheet.RowCount > 0 || sheet == longest))
        {
            try
            {
                tables.AddRange(SheetTables.Of(sheet, false, zone, reading));
            }
            catch (InvalidInputException refusal) when (sheets.Count > 1 && refusal.Violations[0].Field.Length == 0)
            {
                if (sheet == longest && (wanted.Length > 0 || Header.HasValues(sheet)))
                {
                    throw Reading.Refusal($"In sheet {Reading.Quote(sheet.Name)}: {refusal.Message}");
                }
            }
        }

        var table = tables.OrderBy(table => (table.Numbers.Indexes.Count == 0, table.Timeline is null)).FirstOrDefault()
            ?? throw Reading.Refusal("None of its sheets has a row of column names, and rows of values under it.");
        table.Facts.Sheets.Add(sheets.Select(sheet => sheet.Name));
        tables.RemoveAll(other => other == table || (other.Timeline is null && table.Timeline is not null));
        if (tables.Find(other => other.Facts.Sheet != table.Facts.Sheet) is { } elsewhere)
        {
            table.Reading.Notes.Add(
                $"Other sheets have tables too. {reading.Ask("sheet", elsewhere.Facts.Sheet)} for one.");
        }

        return new TableFile(table, tables);
    }
}
