namespace EnergyMesh.Import;

/// <summary>What the first rows of a table show of its columns, as parts of a time.</summary>
internal sealed class ColumnSample(Body body)
{
    private int RowCount => body.Sample().Count();

    public Stamp? Stamp(int row, int column) => StampSyntax.Parse(body[row, column]);

    public double? Number(int row, int column) =>
        NumberSyntax.Parse(body[row, column], '.') ?? NumberSyntax.Parse(body[row, column], ',');

    public bool Mostly(Func<int, bool> holds) => 2 * body.Sample().Count(holds) > RowCount;

    public bool HasOwnTime(TimeColumns date) => date.Form == DateForm.Unix || body.Sample().Any(row =>
        date.Form == DateForm.Serial ? Number(row, date.Date) % 1 > 0 : Stamp(row, date.Date)?.Second > 0);

    public bool IsClock(int column) => Mostly(row => CellKinds.Of(body[row, column]) == CellKind.Clock);

    /// <summary>Hours and minutes as one number. Counted periods have neither four digits nor such steps.</summary>
    public bool IsPacked(int column) => IsWhole(column, 0, 2400)
        && body.Sample().All(row => Number(row, column) % 100 < 60)
        && body.Sample().Any(row => body[row, column].Length == 4 || Number(row, column) >= 100);

    public bool IsWhole(int column, int least, int most) => body.Sample().All(row =>
        Number(row, column) is { } number && number >= least && number <= most
        && !body[row, column].ContainsAny(".,"u8));

    public int Distinct(int[] columns) => body.Sample()
        .Select(row => string.Join(' ', columns.Select(column => body.Text(row, column))))
        .Distinct()
        .Count();

    public bool Repeats(int[] columns) => Distinct(columns) < RowCount;

    /// <summary>Whether the columns tell the rows apart, but for the one hour in 25 that may come twice.</summary>
    public bool IsNearlyUnique(int[] columns) => 25 * Distinct(columns) >= 24 * RowCount;
}
