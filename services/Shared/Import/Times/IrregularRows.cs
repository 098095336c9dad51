using System.Text.RegularExpressions;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Import;

/// <summary>
/// Places rows that do not all lie on equal steps. A few strays are averaged into the table's own periods. Any other
/// table needs a period from the user.
/// </summary>
/// <param name="body">The table.</param>
/// <param name="stamps">The times of the rows in question, in order.</param>
/// <param name="rows">Those rows.</param>
/// <param name="areEnds">Whether the times mark ends.</param>
/// <param name="reading">The options.</param>
internal sealed partial class IrregularRows(Body body, long[] stamps, int[] rows, bool areEnds, Reading reading)
{
    // With more rows between the steps than this, the steps are not the table's.
    private const double MostStrayShare = 0.2;

    // A logger that is silent for longer than six of its usual gaps, and than six hours, has probably stopped.
    private const int LongestHoldGaps = 6;
    private const int LongestHoldSeconds = 6 * 3600;

    /// <summary>Whether times lie on steps only because those are as fine as the stamps can tell.</summary>
    public static bool AreScattered(ReadOnlySpan<long> times, Step step) =>
        2 * Step.Gaps(times).GetValueOrDefault(step.Seconds) < times.Length - 1;

    /// <param name="span">The periods that are asked for.</param>
    /// <param name="choose">Picks one of two rows with the same time, or refuses them.</param>
    /// <returns>Null if a period is needed and none is given.</returns>
    public Placement? Place(SeriesSpan span, Func<int, int, long, int> choose)
    {
        RequireOneSeries();
        long[] times = [.. stamps.Distinct()];
        var step = new Step(Step.Commonest(times) ?? 3600);
        var phase = Header.Commonest(times.Select(time => ((time % step.Seconds) + step.Seconds) % step.Seconds));
        var strays = Enumerable.Range(0, stamps.Length).Where(i => (stamps[i] - phase) % step.Seconds != 0).ToList();
        var areStrays = strays.Count <= MostStrayShare * stamps.Length && !AreScattered(times, step)
            && !(reading.Publisher.LogsChanges && span.Step is not null);
        if (!areStrays && span.Step is null)
        {
            return null;
        }

        // Fractions of a second are not kept, so a few irregular readings may share a time. The later one holds.
        var sharesSeconds = !areStrays && times.Length >= (1 - MostStrayShare) * stamps.Length
            && reading.Options.Duplicates == Duplicates.Unspecified;
        int[] kept =
        [
            .. stamps.Zip(rows).GroupBy(row => row.First, row => row.Second).Select(same => same.Order()
                .Aggregate((upper, lower) => sharesSeconds ? lower : choose(upper, lower, same.Key))),
        ];
        var (average, note) =
            areStrays ? AmongSteps(times, new TimeGrid(phase, step, span.Zone), strays) : Held(times, span);
        return new Placement(average.Grid, kept, [])
        {
            Average = (average, note),
            DuplicateCount = rows.Length - kept.Length,
        };
    }

    private (TimeAverage, string) AmongSteps(long[] times, TimeGrid steps, List<int> strays) => (
        new TimeAverage(times, areEnds, steps, steps.Step.Seconds, steps.Step.Seconds),
        $"Averaged {Reading.Count(strays.Count, "row")} between the steps of {steps.Step} into those periods over time"
            + (strays.Count > 0 ? $", first row {body.LineOf(rows[strays[0]])}." : "."));

    private (TimeAverage, string) Held(long[] times, SeriesSpan span)
    {
        var gaps = times.Zip(times.Skip(1), (time, next) => next - time).Order().DefaultIfEmpty(1).ToList();
        var median = gaps[gaps.Count / 2];
        var longest = span.LongestGapHours > 0 ? (long)Math.Min(3600 * span.LongestGapHours, int.MaxValue)
            : reading.Publisher.LogsChanges ? int.MaxValue
            : Math.Max(LongestHoldGaps * median, LongestHoldSeconds);
        var periods = span.From is { } from
            ? new TimeGrid(from, span.Step!, span.Zone)
            : span.RoundPeriods(times[0] - (areEnds ? 1 : 0), span.Step!);
        var average = new TimeAverage(times, areEnds, periods, median, longest);
        var note = $"The readings are irregular. Each holds {(areEnds ? "since the one before" : "until the next")}, "
            + $"and they were averaged over time into periods of {span.Step}; energies were summed.";
        return (average, average.GapCount == 0
            ? note
            : $"{note} {Reading.Count(average.GapCount, "silence")} of over {new Step(longest)} stayed empty. "
                + $"{reading.Ask("longestGapHours")} with the column to bridge them.");
    }

    /// <summary>Two sensors seldom report at the same time, so no duplicate would show that they are two.</summary>
    private void RequireOneSeries()
    {
        foreach (var column in Enumerable.Range(0, body.Names.Count).Where(i => KeyName().IsMatch(body.Names[i])))
        {
            var count = rows.Select(row => body.Text(row, column)).Distinct().Count();
            if (count > 1 && 2 * count <= rows.Length && Unit.OfColumn(body.Names[column]) is null
                && (CellKinds.Of(body[rows[0], column]) == CellKind.Text || IdName().IsMatch(body.Names[column])))
            {
                throw Reading.Refusal(
                    $"Its rows belong to {count} series, by {Reading.Quote(body.Names[column])}. "
                        + $"{RowFilter.Advice(body, column, reading)}.");
            }
        }
    }

    [GeneratedRegex(
        "(?<![a-z])id$|(?-i:[a-z]I[dD]$)|name|entity|sensor|device|station|meter|site|tag|channel|metric|variable"
            + "|parameter|field|series|topic|turbine|inverter|node|zone(?<!time.?zone)",
        RegexOptions.IgnoreCase)]
    private static partial Regex KeyName();

    [GeneratedRegex("id$", RegexOptions.IgnoreCase)]
    private static partial Regex IdName();
}
