using System.Numerics;
using System.Text;
using EnergyMesh.Forecasting.V1;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>The periods that are asked for. What is null is left to the file.</summary>
internal sealed record SeriesSpan(long? From, long? To, Step? Step, DateTimeZone Zone)
{
    private const double LongestPeriodHours = 366 * 24;

    /// <summary>The longest that an irregular reading holds. 0 leaves it to the file.</summary>
    public double LongestGapHours { get; private init; }

    public static SeriesSpan Of(SeriesOptions options, DateTimeZone zone, Reading reading)
    {
        var (from, to) = (Bound("from", options.From), Bound("to", options.To));
        var hours = options.PeriodHours == 0 ? reading.Options.PeriodHours : options.PeriodHours;
        if (from >= to)
        {
            throw reading.BadOption("to", options.To, $"after from, {options.From}, since it is not included");
        }

        return hours is 0 or (>= 0.999 / 3600 and <= LongestPeriodHours)
            ? new SeriesSpan(from, to, hours == 0 ? null : Step.OfHours(hours), zone)
            {
                LongestGapHours = options.LongestGapHours,
            }
            : throw reading.BadOption("periodHours", hours, "from a second to a year");

        long? Bound(string option, string text)
        {
            if (text.Length == 0)
            {
                return null;
            }

            var parsed = StampSyntax.Parse(Encoding.UTF8.GetBytes(text.Trim()));
            if (parsed is not { Order: DateOrder.Certain or DateOrder.Dotted } stamp || stamp.Wall() is not { } wall)
            {
                throw reading.BadOption(option, text, StampSyntax.Expected);
            }

            return stamp.Offset is { } offset ? wall - offset
                : !stamp.HasClock || zone.MapLocal(Clocks.Wall(wall)).Count == 1 ? Clocks.At(Clocks.Wall(wall), zone)
                : throw reading.BadOption(
                    option, text, $"given with its offset: the clocks in {zone.Id} skip or repeat it");
        }
    }

    /// <summary>The periods of the result, for a column that has so many of these.</summary>
    public (TimeGrid Grid, int Count) Over(TimeGrid source, int sourceCount, Reading reading)
    {
        var isSame = Step is null || Step.Seconds == source.Step.Seconds;
        var step = isSame ? source.Step : Step!;
        var start = From ?? (step.Seconds > source.Step.Seconds ? RoundStart(source, step) : source.Edge(0));
        if (!Meets(source, step, start) && reading.Options.PeriodHours == 0)
        {
            throw Reading.Refusal(
                $"The series is to begin at {Clocks.Format(start, Zone)}, but the file's periods of {source.Step} "
                    + $"begin at {Clocks.Format(source.Edge(source.IndexOf(start)), Zone)}. "
                    + $"{reading.Ask("from", Clocks.Format(source.Edge(source.IndexOf(start) + 1), Zone))}, or the "
                    + $"table's {reading.Place.Spell("periodHours")} to average across them.");
        }

        var grid = new TimeGrid(start, step, isSame ? source.Zone : Zone);
        var count = grid.CountTo(To ?? source.Edge(sourceCount));
        return count > 0 && grid.Edge(0) < source.Edge(sourceCount) && grid.Edge(count) > source.Edge(0)
            ? (grid, count)
            : throw Reading.Refusal(
                $"No row is between from and to; the rows run from {Clocks.Format(source.Edge(0), Zone)} "
                    + $"to {Clocks.Format(source.Edge(sourceCount - 1), Zone)}.");
    }

    /// <summary>Periods that begin on the hour, at midnight or on the first of the month, near a time.</summary>
    public TimeGrid RoundPeriods(long time, Step step)
    {
        var date = Clocks.Local(time, Zone).Date;
        var midnight = new CalendarDay(step.Calendar?.Months > 0 ? date.With(DateAdjusters.StartOfMonth) : date, Zone);
        return new TimeGrid(midnight.Start, step, Zone);
    }

    /// <summary>Whether periods from this start share edges with the source's. If not, each would blur two.</summary>
    public static bool Meets(TimeGrid source, Step step, long start) =>
        (start - source.Edge(source.IndexOf(start)))
            % (long)BigInteger.GreatestCommonDivisor(source.Step.Seconds, step.Seconds) == 0;

    /// <summary>Hours begin on the hour, days at midnight and months on the first, wherever the rows begin.</summary>
    private long RoundStart(TimeGrid source, Step step)
    {
        var grid = RoundPeriods(source.Edge(0), step);
        var start = grid.Edge(grid.IndexOf(source.Edge(0)));
        return Meets(source, step, start) ? start : source.Edge(0);
    }
}
