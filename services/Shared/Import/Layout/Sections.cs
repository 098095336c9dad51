namespace EnergyMesh.Import;

/// <summary>The part of a sheet that holds one table.</summary>
/// <param name="Sheet">Its cells, with its own titles.</param>
/// <param name="Preamble">The lines at the top of the file, which speak for all its tables.</param>
internal sealed record Section(Sheet Sheet, IReadOnlyList<string> Preamble);

/// <summary>Finds the tables that stand under or beside each other in one sheet.</summary>
internal static class Sections
{
    // A shorter list without dates, above a table with dates, describes that table.
    private const int LongestPreambleRows = 20;

    public static List<Section> Of(Sheet sheet, Reading reading)
    {
        var blocks = Blocks(sheet, reading.Cancellation);
        var tables = blocks.Where((block, i) => !IsPreamble(block, blocks.Skip(i + 1))).ToList();
        if (reading.Options.HeaderRow > 0 && sheet.RowCount > 0)
        {
            tables = [blocks.LastOrDefault(block => sheet.LineOf(block.Start) <= reading.Options.HeaderRow, blocks[0])];
        }

        var preamble = Remarks.LinesOf(sheet, 0, blocks.Count == 1 ? 0 : Math.Max(0, tables[0].NameRow));
        var sections = new List<Section>();
        foreach (var block in tables)
        {
            var edges = SideBySide(sheet, block);
            var rows = Enumerable.Range(block.Start, block.End - block.Start);
            sections.AddRange(blocks.Count == 1 && edges.Count == 2
                ? [new Section(sheet, [])]
                : edges.Zip(edges.Skip(1), (left, right) => new Section(sheet.Copy(rows, left, right), preamble)));
        }

        return sections;
    }

    private static bool IsPreamble(Block block, IEnumerable<Block> later) => block.RowCount < 2
        ? later.Any(other => other.RowCount > block.RowCount)
        : !block.IsDated && block.RowCount <= LongestPreambleRows && later.Any(other => other.IsDated);

    private static List<Block> Blocks(Sheet sheet, CancellationToken cancellation)
    {
        List<Block> blocks = [new(0)];
        var gap = new Gap();
        for (var row = 0; row < sheet.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var block = blocks[^1];

            // Nearly every row goes on like the one before, which one byte shows.
            var goesOn = gap.NameRow < 0 && block.IsDated && sheet.BeginsWithDigit(row, block.DateColumn);
            goesOn |= gap.NameRow < 0 && !block.IsDated && block.RowCount > LongestPreambleRows
                && sheet.BeginsWithDigit(row, block.NumberColumn);
            if (!goesOn)
            {
                var kinds = CellKinds.OfRow(sheet, row);
                if (!HoldsValues(kinds, block) || sheet[row, 0] is [(byte)'#', ..] || NamesDates(sheet, row, kinds))
                {
                    gap = gap.With(sheet, row, kinds);
                    continue;
                }

                if (BeginsTable(sheet, block, gap, row, kinds) && blocks.Count < Limits.Sheets)
                {
                    blocks.Add(block = new Block(block.End));
                }

                if (block.RowCount == 0 || (!block.IsDated && (gap.NameRow >= 0 || kinds.Contains(CellKind.Date))))
                {
                    block.Begin(gap.NameRow, row, kinds);
                }
            }

            block.RowCount++;
            block.End = row + 1;
            gap = new Gap();
        }

        blocks[^1].End = sheet.RowCount;
        return blocks;
    }

    /// <summary>Under a table with dates, a row that begins with words and has no date is a title or a total.</summary>
    private static bool HoldsValues(CellKind[] kinds, Block block) => kinds.Contains(CellKind.Number)
        && (!block.IsDated || kinds.Contains(CellKind.Date)
            || kinds.First(kind => kind != CellKind.Empty) != CellKind.Text);

    /// <summary>A row of names may hold a number, such as the version of its table.</summary>
    private static bool NamesDates(Sheet sheet, int row, CellKind[] kinds) =>
        kinds[^1] == CellKind.Text && !kinds.Contains(CellKind.Date) && row + 1 < sheet.RowCount
        && kinds.Zip(CellKinds.OfRow(sheet, row + 1)).Any(cell => cell is (CellKind.Text, CellKind.Date));

    private static bool BeginsTable(Sheet sheet, Block block, Gap gap, int row, CellKind[] kinds)
    {
        if (gap.NameRow < 0 || block.NameRow < 0 || block.RowCount == 0)
        {
            return false;
        }

        // The same names carry on the same table, unless a title comes between and the times start again.
        if (sheet.AreEqual(gap.NameRow, block.NameRow))
        {
            return gap.HasTitle && block.IsDated
                && sheet[row, block.DateColumn].SequenceEqual(sheet[block.FirstValues, block.DateColumn]);
        }

        var names = CellKinds.OfRow(sheet, gap.NameRow);
        var namesAll = names.Length >= kinds.Length
            && names.Zip(kinds).Any(cell => cell is (CellKind.Text, CellKind.Number));
        var isSetOff = gap.HasBlank || (block.IsDated && (gap.HasTitle || names.Length != sheet.UsedWidth(block.NameRow)
            || sheet[gap.NameRow, 0].SequenceEqual(sheet[block.NameRow, 0])));
        return namesAll && isSetOff;
    }

    /// <summary>The columns at which tables with times of their own begin, and the end of the last.</summary>
    private static List<int> SideBySide(Sheet sheet, Block block)
    {
        List<int> edges = [0];
        var kinds = block.IsDated && block.NameRow >= 0 ? CellKinds.OfRow(sheet, block.FirstValues) : [];
        for (var column = block.DateColumn + 1; column < kinds.Length; column++)
        {
            var isSetOff = column > 0 && kinds[column] == CellKind.Date
                && (sheet[block.NameRow, column - 1].IsEmpty
                    || sheet[block.NameRow, column].SequenceEqual(sheet[block.NameRow, block.DateColumn]));
            if (isSetOff && kinds.AsSpan(edges[^1]..column).Contains(CellKind.Number)
                && kinds.AsSpan(column).Contains(CellKind.Number) && HasOwnTimes(column))
            {
                edges.Add(column);
            }
        }

        return [.. edges, Limits.Columns];

        bool HasOwnTimes(int column) => Enumerable.Range(block.FirstValues, block.End - block.FirstValues).Any(row =>
            sheet.BeginsWithDigit(row, column) && !sheet[row, column].SequenceEqual(sheet[row, block.DateColumn]));
    }

    /// <summary>Rows of values under one header, from the end of the block before.</summary>
    private sealed class Block(int start)
    {
        public int Start => start;

        public int End { get; set; }

        public int RowCount { get; set; }

        public int NameRow { get; private set; } = -1;

        public int FirstValues { get; private set; }

        public int DateColumn { get; private set; } = -1;

        public int NumberColumn { get; private set; }

        public bool IsDated => DateColumn >= 0;

        /// <summary>Starts the count again, since whatever numbers came before were titles.</summary>
        public void Begin(int nameRow, int row, CellKind[] kinds)
        {
            NameRow = nameRow;
            FirstValues = row;
            RowCount = 0;
            NumberColumn = Array.IndexOf(kinds, CellKind.Number);

            // A title such as "Exported, 2024-03-01, 12" has a date and a number too, but no names above it.
            DateColumn = nameRow >= 0 || kinds[0] != CellKind.Text ? Array.IndexOf(kinds, CellKind.Date) : -1;
        }
    }

    /// <summary>What has come since the last row of values.</summary>
    private readonly record struct Gap(int NameRow, bool HasBlank, bool HasTitle)
    {
        public Gap()
            : this(-1, false, false)
        {
        }

        public Gap With(Sheet sheet, int row, CellKind[] kinds) => kinds switch
        {
            [] => this with { HasBlank = true },
            _ when kinds.Contains(CellKind.Date) || sheet[row, 0] is [(byte)'#', ..] => this,
            [_, _, ..] when kinds.Contains(CellKind.Text) && kinds[^1] == CellKind.Text =>
                this with { NameRow = row, HasTitle = HasTitle || NameRow >= 0 },
            _ => this with { HasTitle = true },
        };
    }
}
