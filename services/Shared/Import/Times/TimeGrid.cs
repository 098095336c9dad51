using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Periods end to end, counted from the one that begins at an origin.</summary>
internal sealed class TimeGrid(long origin, Step step, DateTimeZone zone)
{
    private readonly LocalDateTime localOrigin = Clocks.Local(origin, zone);

    public Step Step => step;

    public DateTimeZone Zone => zone;

    /// <summary>When a period begins.</summary>
    public long Edge(long period) => step.Calendar is { } length && period != 0
        ? OnCalendar((int)period, length)
        : origin + (period * step.Seconds);

    /// <summary>The period in which a time lies.</summary>
    public long IndexOf(long time)
    {
        var period = (time - origin) / step.Seconds;
        while (Edge(period) > time)
        {
            period--;
        }

        while (Edge(period + 1) <= time)
        {
            period++;
        }

        return period;
    }

    /// <summary>How many periods it takes from the origin to reach a time.</summary>
    public int CountTo(long end)
    {
        var count = IndexOf(end - 1) + 1;
        return count <= Limits.Periods
            ? (int)count
            : throw Reading.Refusal(
                $"That makes {count} periods of {step} from {Clocks.Format(origin, zone)}; "
                    + $"the limit is {Limits.Periods}. Ask for a shorter span, or for longer periods.");
    }

    private long OnCalendar(int period, Period length) =>
        Clocks.At(localOrigin.PlusMonths(period * length.Months).PlusDays(period * length.Days), zone);
}
