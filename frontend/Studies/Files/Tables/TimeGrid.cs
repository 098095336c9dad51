using EnergyMesh.Contracts;
using NodaTime;

namespace EnergyMesh.Studies;

/// <summary>A table's rows on equal periods.</summary>
/// <param name="Start">When the first period begins.</param>
/// <param name="Rows">The row of each period, or null where the table has none.</param>
internal sealed record TimeGrid(Instant Start, int?[] Rows)
{
    private const int MaxPeriods = 2_000_000;

    // A minute is written as 0.0166 or 0.0167 hours.
    private const double PeriodRounding = 0.005;

    /// <summary>Rows outside the span are not looked at, so a fault in another year does not matter.</summary>
    /// <exception cref="InvalidInputException">The span has no rows, or they do not fit a grid.</exception>
    public static TimeGrid Of(CsvTable table, DateTimeZone zone, Instant? from, Instant? to, double? periodHours)
    {
        var times = table.Times!;
        var inside = times.Index().Where(row => !(row.Item < from || row.Item >= to)).OrderBy(row => row.Item).ToList();
        if (inside.Count == 0)
        {
            throw Refusal(
                $"No row is between from and to; the rows run from {Show(times.Min())} to {Show(times.Max())}.");
        }

        var step = Step(inside.Select(row => row.Item), periodHours) ?? Step(times.Order(), periodHours)
            ?? Duration.FromSeconds(Math.Clamp(Math.Round(3600 * periodHours ?? 3600), 1, 1e9));
        if (periodHours is { } hours && !Matches(step, hours))
        {
            throw Refusal($"Its rows are {step.TotalHours:G6} hours apart, but periodHours is {hours}.");
        }

        var start = from ?? inside[0].Item;
        var count = Math.Ceiling(((to ?? inside[^1].Item + step) - start) / step);
        if (count > MaxPeriods)
        {
            throw Refusal($"That makes {count} periods from {Show(start)}; the limit is {MaxPeriods}.");
        }

        var rows = new int?[(int)count];
        foreach (var (row, time) in inside)
        {
            var (period, rest) = Int128.DivRem((time - start).ToInt128Nanoseconds(), step.ToInt128Nanoseconds());
            if (rest != 0)
            {
                throw Refusal(
                    $"Row {table.LineOf(row)} is at {Show(time)}, between the steps of {step.TotalHours:G6} hours "
                        + $"from {Show(start)}.");
            }

            if (rows[(int)period] is { } earlier)
            {
                throw Refusal(
                    $"Row {table.LineOf(row)} repeats the time of row {table.LineOf(earlier)}, {Show(time)}.");
            }

            rows[(int)period] = row;
        }

        return new TimeGrid(start, rows);

        string Show(Instant time) => IsoTime.Format(time, zone);
    }

    /// <summary>The commonest gap, unless that is only so long because many rows are missing.</summary>
    private static Duration? Step(IEnumerable<Instant> ordered, double? periodHours)
    {
        var times = ordered.Distinct().ToList();
        var gaps = times.Zip(times.Skip(1), (earlier, later) => later - earlier)
            .CountBy(gap => gap)
            .OrderByDescending(gap => gap.Value)
            .ThenBy(gap => gap.Key)
            .Select(gap => gap.Key)
            .ToList();
        return gaps.Count == 0
            ? null
            : gaps.FirstOrDefault(gap => gap <= gaps[0] && periodHours is { } hours && Matches(gap, hours), gaps[0]);
    }

    private static bool Matches(Duration step, double hours) => Math.Abs(step.TotalHours / hours - 1) < PeriodRounding;

    private static InvalidInputException Refusal(string cause) => new("", cause);
}
