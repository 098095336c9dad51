using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>Sums up a table. It walks the rows, not the periods, so a long gap costs nothing.</summary>
internal static class Inspection
{
    private const int MostFaultsNoted = 5;

    // A power of two scales exactly, and keeps a sum of the largest numbers finite.
    private const double SumScale = 1.0 / (1 << 22);

    public static TableInspection Of(Table table)
    {
        var placement = table.Timeline?.Place() ?? Placement.RowByRow(table.Body.RowCount);
        var inspection = table.Facts.Clone();
        if (placement.Grid is { } grid)
        {
            inspection.PeriodHours = grid.Step.Hours;
            inspection.Start = Clocks.Timestamp(grid.Edge(0));
            inspection.End = Clocks.Timestamp(grid.Edge(placement.Count));
        }

        var faults = new List<string>();
        inspection.Columns.Add(table.Numbers.Indexes.Select(column => Column(table, column, placement, faults)));
        inspection.TextColumns.Add(table.Numbers.TextIndexes.Select(column => table.Body.Names[column]));
        inspection.DecimalMark = table.Numbers.Marks.Common switch { '.' => "point", ',' => "comma", _ => "" };
        inspection.Notes.Add(table.Reading.Notes);
        if (placement.DuplicateCount > 0)
        {
            inspection.Notes.Add($"Left out {Reading.Count(placement.DuplicateCount, "row")} with a repeated time.");
        }

        if (placement.Change is { } change)
        {
            inspection.Notes.Add($"{change.Note} Each longer row counts for all the periods that it covers.");
        }

        inspection.Notes.Add(faults.Take(MostFaultsNoted));
        return inspection;
    }

    private static ColumnInspection Column(Table table, int column, Placement placement, List<string> faults)
    {
        table.Reading.Cancellation.ThrowIfCancellationRequested();
        var name = table.Body.Names[column];
        var mark = table.Numbers.Marks.Of(column);
        var result = new ColumnInspection
        {
            Name = name,
            Count = placement.Count,
            Unit = Unit.OfColumn(name)?.Symbol ?? "",
            Quantity = Measure.QuantityOf(name),
        };
        var (min, max, sum, next, isReadable) = (double.PositiveInfinity, double.NegativeInfinity, 0.0, 0, true);
        for (var i = 0; i < placement.Rows.Length; i++)
        {
            var cell = table.Numbers.Read(placement.Rows[i], column, mark);
            if (cell is { } value && !double.IsNaN(value))
            {
                (min, max, sum) = (value < min ? value : min, value > max ? value : max, sum + (value * SumScale));
                if (next < placement.Periods[i])
                {
                    NoteGap(next, placement.Periods[i]);
                }

                next = placement.Periods[i] + 1;
            }
            else if (cell is null && isReadable)
            {
                isReadable = false;
                faults.Add(table.Numbers.Unreadable(placement.Rows[i], column, mark));
            }
        }

        NoteGap(next, placement.Count);
        if (result.MissingCount < result.Count)
        {
            (result.Min, result.Max, result.Mean) = (min, max, sum / (result.Count - result.MissingCount) / SumScale);
        }

        return result;

        void NoteGap(int first, int end)
        {
            result.MissingCount += end - first;
            if (end > first && ++result.GapCount <= Gaps.MostListed)
            {
                result.Gaps.Add(Gaps.Describe(first, end - first, placement.Grid));
            }
        }
    }
}
