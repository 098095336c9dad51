using EnergyMesh.Forecasting.V1;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Sums up a table. It walks the rows, not the periods, so a long gap costs nothing.</summary>
internal static class Inspection
{
    private const int MostColumnsNoted = 5;

    // A power of two scales exactly, and keeps a sum of the largest numbers finite.
    private const double SumScale = 1.0 / (1 << 22);

    public static TableInspection Of(Table table)
    {
        var reading = table.Reading;
        var span = SeriesSpan.Of(new SeriesOptions(), table.Timeline?.Zone ?? DateTimeZone.Utc, reading);
        var placement = table.Timeline?.Place(span) ?? Placement.RowByRow(table.Body.RowCount);
        var (grid, count) = (placement.Grid, placement.Count);
        var inspection = table.Facts.Clone();
        if (grid is not null)
        {
            (grid, count) = span.Step is null ? (grid, count) : span.Over(grid, count, reading);
            inspection.PeriodHours = grid.Step.Hours;
            inspection.Start = Clocks.Timestamp(grid.Edge(0));
            inspection.End = Clocks.Timestamp(grid.Edge(count));
        }

        var isResampled = grid?.Step != placement.Grid?.Step;
        var (unitNotes, codeNotes, faults) = (new List<string>(), new List<string>(), new List<string>());
        foreach (var column in table.Numbers.Indexes)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            var name = table.Body.Names[column];
            var unit = table.Units.Of(column);
            var result = new ColumnInspection
            {
                Name = name,
                Label = table.LabelOf(column),
                Count = count,
                Unit = unit?.Unit.Symbol ?? "",
                Quantity = unit?.Unit.Quantity ?? Measure.QuantityOf(name),
            };
            var (values, fault) = table.Numbers.Read(placement.Rows, column, result.Quantity, codeNotes);
            var isByPeriod = isResampled || placement.Average is not null;
            var areAmounts = result.Quantity == Quantity.Energy;
            values = isByPeriod ? placement.OnPeriods(values, areAmounts) : values;
            values = isResampled ? Resampling.Onto(values, placement.Grid!, grid!, count, areAmounts) : values;
            SumUp(result, values, isByPeriod ? null : placement.Periods, grid);
            inspection.Columns.Add(result);
            unitNotes.AddRange(new[] { unit?.Note(name) }.OfType<string>());
            faults.AddRange(new[] { fault }.OfType<string>());
        }

        inspection.TextColumns.Add(table.Numbers.TextIndexes.Select(column => table.Body.Names[column]));
        inspection.DecimalMark = table.Numbers.Marks.Common switch { '.' => "point", ',' => "comma", _ => "" };
        inspection.Notes.Add(reading.Notes.Concat(placement.Notes));
        if (placement.Change is { } change)
        {
            inspection.Notes.Add($"{change.Note} Each longer row counts for all the periods that it covers.");
        }

        if (isResampled)
        {
            inspection.Notes.Add(
                $"Its periods of {placement.Grid!.Step} became periods of {grid!.Step}. Energies were summed or split, "
                    + "and all else averaged or repeated.");
        }

        inspection.Notes.Add(new[] { unitNotes, codeNotes, faults }.SelectMany(Shortened));
        return inspection;
    }

    private static IEnumerable<string> Shortened(List<string> notes) => notes.Count <= MostColumnsNoted
        ? notes
        : notes.Take(MostColumnsNoted)
            .Append($"Likewise in {Reading.Count(notes.Count - MostColumnsNoted, "more column")}.");

    /// <summary>Adds the figures and gaps of values that lie in these periods, or else in every period.</summary>
    private static void SumUp(ColumnInspection result, double[] values, int[]? periods, TimeGrid? grid)
    {
        var (min, max, sum, next) = (double.PositiveInfinity, double.NegativeInfinity, 0.0, 0);
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            if (!double.IsNaN(value))
            {
                min = value < min ? value : min;
                max = value > max ? value : max;
                sum += value * SumScale;
                var period = periods is null ? i : periods[i];
                if (next < period)
                {
                    NoteGap(next, period);
                }

                next = period + 1;
            }
        }

        NoteGap(next, result.Count);
        if (result.MissingCount < result.Count)
        {
            (result.Min, result.Max, result.Mean) = (min, max, sum / (result.Count - result.MissingCount) / SumScale);
        }

        void NoteGap(int first, int end)
        {
            result.MissingCount += end - first;
            if (end > first && ++result.GapCount <= Gaps.MostListed)
            {
                result.Gaps.Add(Gaps.Describe(first, end - first, grid));
            }
        }
    }
}
