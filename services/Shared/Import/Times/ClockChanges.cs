using NodaTime;

namespace EnergyMesh.Import;

/// <summary>
/// Notices times that were going to be read as UTC, but skip or repeat an hour when some zone's clocks do.
/// </summary>
internal static class ClockChanges
{
    private const int Hour = 3600;

    private static readonly string[] Suspects =
    [
        "Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York", "Australia/Sydney", "Pacific/Auckland",
    ];

    public static void RequireNone(long[] walls, Reading reading)
    {
        long[] sorted = [.. walls];
        Array.Sort(sorted);
        if (Step.Commonest(sorted) is not (<= Hour and var step))
        {
            return;
        }

        foreach (var zone in Suspects.Select(id => DateTimeZoneProviders.Tzdb[id]))
        {
            if (Evidence(sorted, step, zone) is { } evidence)
            {
                throw Reading.Refusal(
                    $"Its times name no zone, and they {evidence}, as the clocks do in {zone.Id}. "
                        + $"{reading.Ask("timeZone", zone.Id)}, or whichever zone they are in.");
            }
        }
    }

    private static string? Evidence(long[] sorted, long step, DateTimeZone zone)
    {
        var span = new Interval(
            Instant.FromUnixTimeSeconds(sorted[0] - 86_400), Instant.FromUnixTimeSeconds(sorted[^1] + 86_400));
        var intervals = zone.GetZoneIntervals(span).ToList();
        string? evidence = null;
        foreach (var (before, after) in intervals.Zip(intervals.Skip(1)))
        {
            var (early, late) = (before.WallOffset.Seconds, after.WallOffset.Seconds);
            var start = after.Start.ToUnixTimeSeconds() + Math.Min(early, late);
            var (inside, around) = (Rows(start, start + Hour), Rows(start - step, start + Hour + step));
            if (late > early && inside > 0)
            {
                continue;
            }

            if (around - inside == 2 && inside == (late > early ? 0 : 2 * Hour / step))
            {
                evidence ??= $"{(late > early ? "skip" : "repeat")} {Clocks.Wall(start):HH:mm 'on' d MMMM uuuu}";
            }
        }

        return evidence;

        int Rows(long from, long to) => Timeline.CountBefore(sorted, to) - Timeline.CountBefore(sorted, from);
    }
}
