using EnergyMesh.Contracts;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A block of a spreadsheet, or the text of a CSV file. No cell is dropped.</summary>
internal sealed class PastedTable
{
    private readonly string[][] rows;

    /// <exception cref="InvalidInputException">The rows differ in length.</exception>
    public PastedTable(string text)
    {
        var lines = text.ReplaceLineEndings("\n").Trim('\n', ' ').Split('\n');
        var separator = Separator(lines[0]);
        rows = [.. lines.Select(line => line.Split(separator).Select(cell => cell.Trim().Trim('"')).ToArray())];
        if (Array.FindIndex(rows, row => row.Length != rows[0].Length) is >= 0 and var ragged)
        {
            throw new InvalidInputException(
                "", $"has {Words.Count(rows[ragged].Length, "cell")} in row {ragged + 1}, and {Width} in the first.");
        }
    }

    public IReadOnlyList<string> FirstRow => rows[0];

    private int Width => rows[0].Length;

    /// <summary>The numbers from one row down. They share one notation.</summary>
    /// <exception cref="InvalidInputException">There are none, or a cell cannot be read.</exception>
    public IEnumerable<double[]> Columns(int firstRow, bool hasGaps = false)
    {
        var count = rows.Length - firstRow;
        if (count == 0)
        {
            throw new InvalidInputException("", "has only its first row; add one row for each period.");
        }

        var numbers = NumberText.Read(
            [.. rows.Skip(firstRow).SelectMany(row => row)],
            hasGaps: hasGaps,
            place: cell => $"in row {firstRow + (cell / Width) + 1}, column {(cell % Width) + 1}");
        return Enumerable.Range(0, Width)
            .Select(column => Enumerable.Range(0, count).Select(row => numbers[(row * Width) + column]).ToArray());
    }

    // "12,5" is one cell with a decimal comma, so commas separate only in a first row that is not one number.
    private static char Separator(string first) => first switch
    {
        _ when first.Contains('\t') => '\t',
        _ when first.Contains(';') => ';',
        _ when first.Contains(',') && Notation.Comma.Read(first.TrimEnd('%')) is null => ',',
        _ => '\t',
    };
}
