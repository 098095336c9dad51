using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace EnergyMesh.Import;

/// <summary>Rows of cells as trimmed UTF-8, end to end in one buffer, so that no cell is an object.</summary>
internal sealed class Sheet(string name = "")
{
    private readonly List<byte> bytes = [];
    private readonly List<int> cellEdges = [0];
    private readonly List<int> rowEdges = [0];
    private readonly List<int> lines = [];

    public string Name => name;

    public int RowCount => lines.Count;

    public int CellCount => cellEdges.Count - 1;

    /// <summary>A cell, which is empty beyond the end of its row.</summary>
    public ReadOnlySpan<byte> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var cell = rowEdges[row] + column;
            return cell < rowEdges[row + 1]
                ? CollectionsMarshal.AsSpan(bytes)[cellEdges[cell]..cellEdges[cell + 1]]
                : default;
        }
    }

    /// <summary>A row's number as an editor or a spreadsheet shows it.</summary>
    public int LineOf(int row) => lines[row];

    public int Width(int row) => rowEdges[row + 1] - rowEdges[row];

    /// <summary>The width without the empty cells at the end.</summary>
    public int UsedWidth(int row)
    {
        var width = Width(row);
        while (width > 0 && this[row, width - 1].IsEmpty)
        {
            width--;
        }

        return width;
    }

    public bool IsBlank(int row) => cellEdges[rowEdges[row]] == cellEdges[rowEdges[row + 1]];

    public bool BeginsWithDigit(int row, int column) => this[row, column] is [>= (byte)'0' and <= (byte)'9', ..];

    public string Text(int row, int column) => Encoding.UTF8.GetString(this[row, column]);

    public string[] Texts(int row) => [.. Enumerable.Range(0, UsedWidth(row)).Select(column => Text(row, column))];

    public bool AreEqual(int row, int other)
    {
        for (var column = 0; column < Math.Max(Width(row), Width(other)); column++)
        {
            if (!this[row, column].SequenceEqual(this[other, column]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Some rows and columns as a sheet of their own. The rows keep their numbers.</summary>
    public Sheet Copy(IEnumerable<int> rows, int firstColumn = 0, int endColumn = Limits.Columns)
    {
        var copy = new Sheet(name);
        foreach (var row in rows)
        {
            for (var column = firstColumn; column < Math.Min(endColumn, Width(row)); column++)
            {
                copy.Add(this[row, column]);
            }

            copy.EndRow(LineOf(row));
        }

        return copy;
    }

    /// <summary>Makes room at once, since growing step by step would touch twice the memory.</summary>
    public void Reserve(int byteCount, int cellCount, int rowCount)
    {
        bytes.EnsureCapacity(byteCount);
        cellEdges.EnsureCapacity(Math.Min(cellCount, Limits.Cells) + 1);
        rowEdges.EnsureCapacity(Math.Min(rowCount, Limits.Rows) + 1);
        lines.EnsureCapacity(Math.Min(rowCount, Limits.Rows));
    }

    public void Add(ReadOnlySpan<byte> cell)
    {
        if (CellCount >= Limits.Cells)
        {
            throw Reading.Refusal($"It has over {Limits.Cells:N0} cells, which is the limit.");
        }

        bytes.AddRange(cell is [> (byte)' ' and < 0x80, .., > (byte)' ' and < 0x80] ? cell : Trim(cell));
        cellEdges.Add(bytes.Count);
    }

    public void EndRow(int line)
    {
        rowEdges.Add(CellCount);
        lines.Add(line);
        if (RowCount > Limits.Rows)
        {
            throw Reading.Refusal($"It has over {Limits.Rows:N0} rows, which is the limit.");
        }

        if (Width(RowCount - 1) > Limits.Columns)
        {
            throw Reading.Refusal($"Row {line} has over {Limits.Columns:N0} cells, which is the limit.");
        }
    }

    /// <summary>Also takes off no-break spaces, and the byte-order marks left where files were joined.</summary>
    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        while (true)
        {
            var (head, tail) = cell switch
            {
                [<= (byte)' ', ..] => (1, 0),
                [0xC2, 0xA0, ..] => (2, 0),
                [0xEF, 0xBB, 0xBF, ..] => (3, 0),
                [.., <= (byte)' '] => (0, 1),
                [.., 0xC2, 0xA0] => (0, 2),
                _ => (0, 0),
            };
            if (head + tail == 0)
            {
                return cell;
            }

            cell = cell[head..^tail];
        }
    }
}
