using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Takes one column through the steps of <see cref="SeriesOptions"/>.</summary>
internal sealed class SeriesReader(Table table, SeriesOptions options)
{
    private const int LongestGapPeriods = 6;

    private readonly Reading reading = table.Reading;
    private readonly List<string> notes = [];

    public ImportedSeries Read(DateTimeZone zone)
    {
        CheckOptions();
        var span = SeriesSpan.Of(options, zone, reading);
        var column = FindColumn();
        var name = table.Body.Names[column];
        var measure = new Measure(name, table.Units.Of(column), options, reading);
        var placement = Place(span);
        notes.AddRange(placement.Notes);
        CheckLongerRows(placement, name, measure.Quantity);
        var values = Values(column, placement, measure.Quantity);
        values = FillGaps(Difference(values, placement.Grid), placement.Grid, measure);

        var grid = placement.Grid;
        if (grid is not null)
        {
            (grid, values) = Resample(values, Aligned(grid, span), span, name, measure.Quantity);
        }
        else if (measure.HourPower != 0 && span.Step is null)
        {
            throw Reading.Refusal(
                $"It has no times, and turning {Reading.Quote(name)} into {measure.Unit} needs the length of a period. "
                    + $"{reading.Ask("periodHours")}.");
        }

        var undated = span.Step is { } step ? new TimeGrid(0, step, DateTimeZone.Utc) : null;
        measure.Convert(values, grid ?? undated, notes);
        var gaps = Gaps.In(values).Take(Gaps.MostListed).Select(gap => Gaps.Describe(gap.First, gap.Count, grid));
        return values.Any(double.IsInfinity)
            ? throw Reading.Refusal($"Some values of {Reading.Quote(name)} grow too large to be numbers.")
            : new ImportedSeries
            {
                Name = name,
                Values = { values },
                Start = grid is null ? null : Clocks.Timestamp(grid.Edge(0)),
                End = grid is null ? null : Clocks.Timestamp(grid.Edge(values.Length)),
                PeriodHours = grid?.Step.Hours ?? 0,
                Unit = measure.Unit,
                MissingCount = values.Count(double.IsNaN),
                Gaps = { gaps },
                Notes = { notes },
            };
    }

    private void CheckOptions()
    {
        var violations = new Violations();
        var place = reading.Place;
        violations.Require(double.IsFinite(options.Scale), place.Spell("scale"), "must be a finite number.");
        violations.Require(options.LongestGapHours >= 0, place.Spell("longestGapHours"), "must be 0 or more.");
        violations.Require(Enum.IsDefined(options.Quantity), "quantity", "must be power, energy or price.");
        violations.Require(Enum.IsDefined(options.Fill), "fill", "must be linear, previous or zero.");
        violations.Require(Enum.IsDefined(options.Accumulated), "accumulated", "must be daily or meter.");
        violations.ThrowIfAny();
    }

    private int FindColumn()
    {
        var (names, numbers) = (table.Body.Names, table.Numbers.Indexes);
        if (options.Column.Trim().Length == 0)
        {
            return numbers is [var only] ? only : throw Reading.Refusal(
                $"It has {Reading.Count(numbers.Count, "column")} of numbers. "
                    + $"{reading.Ask("column", [.. numbers.Take(5).Select(i => Violations.Excerpt(names[i]))])}.");
        }

        var column = table.Matches(options.Column).Intersect(numbers).ToList() switch
        {
            [var match] => match,
            [_, _, ..] several => throw ColumnNames.Ambiguous(names, options.Column, several),
            _ => ColumnNames.Find(names, options.Column),
        };
        return numbers.Contains(column) ? column : throw table.Body.Refusal(0, column, "that is no column of numbers");
    }

    private Placement Place(SeriesSpan span)
    {
        if (table.Timeline is not { } timeline)
        {
            return span is { From: null, To: null }
                ? Placement.RowByRow(table.Body.RowCount)
                : throw Reading.Refusal("It has no times, so leave out from and to.");
        }

        // Filling and differencing look beyond the span.
        var looksAround = options.Fill != Fill.Unspecified || options.Accumulated != Accumulated.Unspecified;
        var margin = looksAround ? 3600 * (long)Math.Clamp(options.LongestGapHours + 24, 8 * 24, 1e6) : 0;
        return timeline.Place(span, margin);
    }

    private double[] Values(int column, Placement placement, Quantity quantity)
    {
        var (values, fault) = table.Numbers.Read(placement.Rows, column, quantity, notes);
        if (fault is not null)
        {
            throw Reading.Refusal(fault);
        }

        return options.Accumulated != Accumulated.Unspecified && placement.Average is { } average
            ? average.Means.OfTotals(values, options.Accumulated)
            : placement.OnPeriods(values, quantity == Quantity.Energy);
    }

    /// <summary>Where a stamp lies inside its period, a series from a round time takes those periods.</summary>
    private TimeGrid Aligned(TimeGrid grid, SeriesSpan span)
    {
        if (!reading.Publisher.StampsWithinPeriod || span.From is not { } from
            || SeriesSpan.Meets(grid, grid.Step, from))
        {
            return grid;
        }

        var round = (span with { Zone = grid.Zone }).RoundPeriods(grid.Edge(0), grid.Step);
        var start = round.Edge(round.IndexOf(grid.Edge(0)));
        if (start != grid.Edge(0))
        {
            notes.Add(
                $"{reading.Publisher.Name} stamps each period {new Step(grid.Edge(0) - start)} after its start, so "
                    + "each value counts from that start.");
        }

        return new TimeGrid(start, grid.Step, grid.Zone);
    }

    private void CheckLongerRows(Placement placement, string name, Quantity quantity)
    {
        if (placement.Change?.Note is not { } note)
        {
            return;
        }

        if (quantity == Quantity.Unspecified || options.Accumulated != Accumulated.Unspecified)
        {
            throw Reading.Refusal(quantity == Quantity.Unspecified
                ? $"{note} Nothing says whether {Reading.Quote(name)} is repeated or split. "
                    + $"{reading.Ask("quantity", "power", "energy", "price")}."
                : $"{note} Running totals need one period, so put each part in a file of its own.");
        }

        notes.Add($"{note} The longer periods were {(quantity == Quantity.Energy ? "split" : "repeated")}.");
    }

    private double[] Difference(double[] values, TimeGrid? grid) => options.Accumulated switch
    {
        Accumulated.Meter => RunningTotals.OfMeter(values, table.StampsAtEnd),
        Accumulated.Daily => RunningTotals.OfDays(
            values, grid ?? throw Reading.Refusal("It has no times, so nothing says where its days begin.")),
        _ => values,
    };

    private double[] FillGaps(double[] values, TimeGrid? grid, Measure measure)
    {
        if (options.Fill == Fill.Zero && measure.Quantity == Quantity.Price)
        {
            throw Reading.Refusal(
                $"A missing price is not a price of zero. {reading.Ask("fill", "linear", "previous")}.");
        }

        var periods = options.LongestGapHours / (grid?.Step.Hours ?? 1);
        if (options.Fill != Fill.Unspecified)
        {
            var filled = Gaps.FillIn(values, options.Fill, periods > 0 ? periods + 1e-9 : LongestGapPeriods);
            notes.Add($"Filled {Reading.Count(filled, "missing value")}.");
        }

        return values;
    }

    private (TimeGrid, double[]) Resample(
        double[] values, TimeGrid source, SeriesSpan span, string name, Quantity quantity)
    {
        var (grid, count) = span.Over(source, values.Length, reading);
        if (!SeriesSpan.Meets(source, grid.Step, grid.Edge(0)))
        {
            notes.Add("Each period takes its share of the two in the file that it overlaps.");
        }

        if (grid.Step != source.Step)
        {
            var verb = (quantity, grid.Step.Seconds > source.Step.Seconds) switch
            {
                (Quantity.Unspecified, _) => throw Reading.Refusal(
                    $"Its periods of {source.Step} must become periods of {grid.Step}, and nothing says whether "
                        + $"{Reading.Quote(name)} is averaged or summed. "
                        + $"{reading.Ask("quantity", "power", "energy", "price")}."),
                (Quantity.Energy, var joins) => joins ? "Summed" : "Split",
                (_, var joins) => joins ? "Averaged" : "Repeated",
            };
            notes.Add($"{verb} from periods of {source.Step} to periods of {grid.Step}.");
        }

        return (grid, Resampling.Onto(values, source, grid, count, quantity == Quantity.Energy));
    }
}
