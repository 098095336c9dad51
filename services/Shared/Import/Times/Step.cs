using System.Runtime.InteropServices;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>The length of a period: elapsed seconds, or days or months of the calendar, which vary.</summary>
/// <param name="Seconds">The length, on average.</param>
/// <param name="Calendar">The length on the calendar, if it is counted there.</param>
internal sealed record Step(long Seconds, Period? Calendar = null)
{
    private const int Day = 86_400;
    private const int Month = 2_629_800;

    // A minute is written as 0.0166 or 0.0167 hours.
    private const double Rounding = 0.005;

    // A shorter gap than the commonest is the period if it is this frequent; rarer ones come from stray rows.
    private const double FrequentShare = 0.2;

    public double Hours => Seconds / 3600.0;

    /// <summary>Whole days and months are those of the calendar.</summary>
    public static Step OfHours(double hours)
    {
        var (seconds, minutes) = (Math.Round(3600 * hours), Math.Round(60 * hours));
        return OnCalendar((long)seconds, exactly: true)
            ?? new Step((long)(Math.Abs((minutes / 60 / hours) - 1) < Rounding ? 60 * minutes : seconds));
    }

    public static long? Commonest(ReadOnlySpan<long> sorted) =>
        Gaps(sorted) is { Count: > 0 } gaps ? gaps.MaxBy(gap => (gap.Value, -gap.Key)).Key : null;

    /// <summary>
    /// The commonest gap between times, unless that is only so long because many rows are missing. Null for one time.
    /// </summary>
    public static Step? Of(ReadOnlySpan<long> sorted, DateTimeZone zone, Step? expected)
    {
        var gaps = Gaps(sorted);
        if (gaps.Count == 0)
        {
            return null;
        }

        var least = gaps.Keys.Min();
        if (least >= Day - 3600 && OnCalendar(least, exactly: false) is { } dated && Fits(sorted, dated, zone))
        {
            return dated;
        }

        if (least >= Day - 3600 && OnCalendar(Day, exactly: true) is { } daily && Fits(sorted, daily, zone))
        {
            return daily;
        }

        var (commonest, total) = (gaps.MaxBy(gap => (gap.Value, -gap.Key)).Key, gaps.Values.Sum());
        return new Step(gaps
            .Where(gap => commonest % gap.Key == 0)
            .Where(gap => gap.Key == commonest || gap.Key == expected?.Seconds || gap.Value >= FrequentShare * total)
            .Min(gap => gap.Key));
    }

    public override string ToString() => this switch
    {
        { Calendar.Months: > 0 } => Reading.Count(Calendar.Months, "month"),
        _ when Seconds % Day == 0 => Reading.Count(Seconds / Day, "day"),
        _ when Seconds % 3600 == 0 => Reading.Count(Seconds / 3600, "hour"),
        _ => Seconds % 60 == 0 ? Reading.Count(Seconds / 60, "minute") : Reading.Count(Seconds, "second"),
    };

    private static Step? OnCalendar(long seconds, bool exactly)
    {
        var (days, months) = ((int)Math.Round((double)seconds / Day), (int)Math.Round((double)seconds / Month));
        return months > 0 && Math.Abs(seconds - ((long)months * Month)) <= (exactly ? 0 : 3 * Day)
            ? new Step((long)months * Month, Period.FromMonths(months))
            : days > 0 && (!exactly || seconds % Day == 0) ? new Step((long)days * Day, Period.FromDays(days)) : null;
    }

    private static bool Fits(ReadOnlySpan<long> sorted, Step step, DateTimeZone zone)
    {
        var grid = new TimeGrid(sorted[0], step, zone);
        foreach (var time in sorted)
        {
            if (grid.Edge(grid.IndexOf(time)) != time)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>How often each gap between neighbouring times occurs.</summary>
    public static Dictionary<long, int> Gaps(ReadOnlySpan<long> sorted)
    {
        var gaps = new Dictionary<long, int>();
        for (var i = 1; i < sorted.Length; i++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(gaps, sorted[i] - sorted[i - 1], out _)++;
        }

        gaps.Remove(0);
        return gaps;
    }
}
