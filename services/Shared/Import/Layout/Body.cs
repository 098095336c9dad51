using System.Text;
using EnergyMesh.Contracts;

namespace EnergyMesh.Import;

/// <summary>The table within a sheet: its names and its rows of values, without titles, notes or blank rows.</summary>
/// <param name="sheet">The cells.</param>
/// <param name="header">The name of each column, which may be empty.</param>
/// <param name="rows">The sheet's rows that hold values.</param>
internal sealed class Body(Sheet sheet, string[] header, int[] rows)
{
    public IReadOnlyList<string> Names { get; } =
        [.. header.Select((name, column) => name.Length > 0 ? name : $"column {column + 1}")];

    public int RowCount => rows.Length;

    public ReadOnlySpan<byte> this[int row, int column] => sheet[rows[row], column];

    public bool IsNamed(int column) => header[column].Length > 0;

    public string Text(int row, int column) => Encoding.UTF8.GetString(this[row, column]);

    public int LineOf(int row) => sheet.LineOf(rows[row]);

    public int Width(int row) => sheet.Width(rows[row]);

    public int UsedWidth(int row) => sheet.UsedWidth(rows[row]);

    public bool AreEqual(int row, int other) => sheet.AreEqual(rows[row], rows[other]);

    public Body Where(Func<int, bool> keeps) => new(sheet, header, [.. rows.Where((_, row) => keeps(row))]);

    /// <summary>The first rows, from which a column's kind is judged.</summary>
    public IEnumerable<int> Sample() => Enumerable.Range(0, Math.Min(RowCount, 200));

    public string Describe(int row, int column) =>
        $"Row {LineOf(row)} has {Reading.Quote(Text(row, column))} under {Reading.Quote(Names[column])}";

    public InvalidInputException Refusal(int row, int column, string cause) =>
        Reading.Refusal($"{Describe(row, column)}; {cause}.");
}
