namespace EnergyMesh.Import;

/// <summary>Tells the columns of numbers from those of text, and reads their cells.</summary>
internal sealed class NumberColumns
{
    private const int SampleCells = 500;

    private readonly Body body;
    private readonly Reading reading;
    private readonly MissingMarks missing;

    public NumberColumns(Body body, IReadOnlyCollection<int> timeColumns, bool commasSeparate, Reading reading)
    {
        (this.body, this.reading) = (body, reading);
        missing = new MissingMarks(reading.Options.MissingMarks);
        var kinds = Enumerable.Range(0, body.Names.Count).Except(timeColumns).ToLookup(KindOf);
        Indexes = [.. kinds[CellKind.Number]];
        TextIndexes = [.. kinds[CellKind.Text]];
        Marks = new DecimalMarks(body, Indexes, commasSeparate, reading);
    }

    public IReadOnlyList<int> Indexes { get; }

    public IReadOnlyList<int> TextIndexes { get; }

    public DecimalMarks Marks { get; }

    /// <summary>A cell's value: NaN where it is missing, and null where it is neither that nor a number.</summary>
    public double? Read(int row, int column, char mark)
    {
        var cell = body[row, column];
        return NumberSyntax.Parse(cell, mark) is { } number
            ? (missing.Contains(number) ? double.NaN : number)
            : (missing.Contains(cell) ? double.NaN : null);
    }

    public string Unreadable(int row, int column, char mark) =>
        $"{body.Describe(row, column)}; it must be a number such as 1234{mark}5. "
            + $"{reading.Ask("missingMarks")} if it means that there is no value.";

    private CellKind KindOf(int column)
    {
        var (numbers, texts) = (0, 0);
        for (var row = 0; row < body.RowCount && numbers + texts < SampleCells; row++)
        {
            var cell = body[row, column];
            if (!cell.IsEmpty && !missing.Contains(cell))
            {
                var isNumber = CellKinds.Of(cell) == CellKind.Number;
                numbers += isNumber ? 1 : 0;
                texts += isNumber ? 0 : 1;
            }
        }

        return texts > numbers ? CellKind.Text
            : numbers > 0 || body.IsNamed(column) ? CellKind.Number
            : CellKind.Empty;
    }
}
