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

    /// <summary>What else the first columns may be called.</summary>
    public string[][] Aliases { get; init; } = [];

    /// <summary>The column of dates that stood above the rows, if they were added.</summary>
    public int? AddedDates { get; private init; }

    public int RowCount => rows.Length;

    public ReadOnlySpan<byte> this[int row, int column] => sheet[rows[row], column];

    public bool IsNamed(int column) => header[column].Length > 0;

    public string Text(int row, int column) => Encoding.UTF8.GetString(this[row, column]);

    public string[] AliasesOf(int column) => Aliases.ElementAtOrDefault(column) ?? [];

    public int SheetRow(int row) => rows[row];

    public int LineOf(int row) => sheet.LineOf(rows[row]);

    public int Width(int row) => sheet.Width(rows[row]);

    public int UsedWidth(int row) => sheet.UsedWidth(rows[row]);

    public bool AreEqual(int row, int other) => sheet.AreEqual(rows[row], rows[other]);

    public Body Where(Func<int, bool> keeps) =>
        new(sheet, header, [.. rows.Where((_, row) => keeps(row))]) { Aliases = Aliases, AddedDates = AddedDates };

    /// <summary>The same rows, with a last column of dates.</summary>
    public Body WithDates(string name, Func<int, string> dateOf)
    {
        var wider = new Sheet();
        for (var row = 0; row < RowCount; row++)
        {
            for (var column = 0; column < header.Length; column++)
            {
                wider.Add(this[row, column]);
            }

            wider.Add(Encoding.UTF8.GetBytes(dateOf(row)));
            wider.EndRow(LineOf(row));
        }

        int[] all = [.. Enumerable.Range(0, RowCount)];
        return new Body(wider, [.. header, name], all) { Aliases = Aliases, AddedDates = header.Length };
    }

    /// <summary>The first rows, from which a column's kind is judged.</summary>
    public IEnumerable<int> Sample() => Enumerable.Range(0, Math.Min(RowCount, 200));

    public string Describe(int row, int column) =>
        $"Row {LineOf(row)} has {Reading.Quote(Text(row, column))} under {Reading.Quote(Names[column])}";

    public InvalidInputException Refusal(int row, int column, string cause) =>
        Reading.Refusal($"{Describe(row, column)}; {cause}.");
}
