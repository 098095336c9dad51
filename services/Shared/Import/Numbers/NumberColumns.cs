using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>Tells the columns of numbers from those of text, and reads their cells.</summary>
internal sealed class NumberColumns
{
    private const int SampleCells = 500;

    private readonly Body body;
    private readonly Reading reading;
    private readonly MissingMarks missing;

    public NumberColumns(
        Body body, IReadOnlyCollection<int> timeColumns, MissingMarks missing, bool commasSeparate, Reading reading)
    {
        (this.body, this.reading) = (body, reading);
        this.missing = missing;
        var kinds = Enumerable.Range(0, body.Names.Count).Except(timeColumns).ToLookup(KindOf);
        Indexes = [.. kinds[CellKind.Number]];
        TextIndexes = [.. kinds[CellKind.Text]];
        Marks = new DecimalMarks(body, Indexes, commasSeparate, reading);
    }

    public IReadOnlyList<int> Indexes { get; }

    public IReadOnlyList<int> TextIndexes { get; }

    public DecimalMarks Marks { get; }

    /// <summary>The values of some rows, with NaN for each that is missing or is no number.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="column">The column.</param>
    /// <param name="quantity">What it holds. A price may lie far from all the others and be true.</param>
    /// <param name="notes">Is told of numbers that were taken to mean no value.</param>
    /// <returns>The values, and what is wrong with the first cell that is neither a number nor missing.</returns>
    public (double[] Values, string? Fault) Read(int[] rows, int column, Quantity quantity, List<string> notes)
    {
        var mark = Marks.Of(column);
        var own = missing.AreGiven ? null : reading.Publisher.Column(body.Names[column])?.Missing;
        var looksForCodes = missing.LooksForCodes && quantity != Quantity.Price;
        var values = new double[rows.Length];
        var met = new Dictionary<double, int>();
        double[]? codes = null;

        // A number between two true values is no code, which spares nearly every cell the search.
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        string? fault = null;
        for (var i = 0; i < rows.Length; i++)
        {
            var cell = body[rows[i], column];
            if (NumberSyntax.Parse(cell, mark) is not { } number)
            {
                values[i] = double.NaN;
                fault ??= missing.Contains(cell) ? null : Unreadable(rows[i], column, mark);
            }
            else if (missing.Contains(number) || number == own
                || (looksForCodes && (number < least || number > most) && IsCode(number)))
            {
                values[i] = double.NaN;
                met[number] = met.GetValueOrDefault(number) + 1;
            }
            else
            {
                values[i] = number;
            }
        }

        if (met.Count > 0 && !missing.AreGiven)
        {
            notes.Add(
                $"Took {string.Join(" and ", met.Keys.Take(3))} for no value in "
                    + $"{Reading.Count(met.Values.Sum(), "row")} of {Reading.Quote(body.Names[column])}. "
                    + $"{reading.Ask("missingMarks", "none")} if not.");
        }

        return (values, fault);

        bool IsCode(double number)
        {
            if (MissingCodes.MayBe(number))
            {
                return (codes ??= Codes(column, mark)).Contains(number);
            }

            least = Math.Min(least, number);
            most = Math.Max(most, number);
            return false;
        }
    }

    private double[] Codes(int column, char mark) => MissingCodes.Among(Enumerable.Range(0, body.RowCount)
        .Select(row => NumberSyntax.Parse(body[row, column], mark) ?? double.NaN)
        .Where(number => !double.IsNaN(number) && !missing.Contains(number)));

    private string Unreadable(int row, int column, char mark) =>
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
