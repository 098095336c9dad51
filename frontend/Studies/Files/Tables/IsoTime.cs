using NodaTime;
using NodaTime.Text;

namespace EnergyMesh.Studies;

/// <summary>ISO 8601 dates and times, with a T or a space between them, and with or without an offset.</summary>
internal static class IsoTime
{
    public const string Expected = "a date or time such as 2024-03-31, 2024-03-31 06:00 or 2024-03-31T06:00:00+02:00";

    private static readonly string[] Clocks = ["uuuu-MM-dd'T'HH:mm:ss;FFFFFFFFF", "uuuu-MM-dd'T'HH:mm"];
    private static readonly string[] Offsets = ["o<G>", "o<I>"];

    private static readonly OffsetDateTimePattern[] WithOffset =
    [
        .. from clock in Clocks
           from offset in Offsets
           select OffsetDateTimePattern.CreateWithInvariantCulture(clock + offset),
    ];

    private static readonly LocalDateTimePattern[] Local =
        [.. Clocks.Select(LocalDateTimePattern.CreateWithInvariantCulture)];

    /// <summary>
    /// The instants that the text can mean, in order: none in the hour that the zone's clocks skip, and two in the one
    /// they repeat. Null if it is not a time. A date means the start of its day.
    /// </summary>
    public static Instant[]? Parse(string text, DateTimeZone zone)
    {
        // Years from 1000 to 2999 keep all arithmetic on instants in range.
        if (text is not ['1' or '2', ..])
        {
            return null;
        }

        var iso = text.Replace(' ', 'T');
        if (First(WithOffset, iso) is { } exact)
        {
            return [exact.ToInstant()];
        }

        if (First(Local, iso) is { } local)
        {
            var mapping = zone.MapLocal(local);
            return mapping.Count switch
            {
                0 => [],
                1 => [mapping.Single().ToInstant()],
                _ => [mapping.First().ToInstant(), mapping.Last().ToInstant()],
            };
        }

        return First([LocalDatePattern.Iso], iso) is { } date
            ? [date.AtMidnight().InZoneLeniently(zone).ToInstant()]
            : null;
    }

    public static string Format(Instant time, DateTimeZone zone) =>
        WithOffset[0].Format(time.InZone(zone).ToOffsetDateTime());

    private static T? First<T>(IEnumerable<IPattern<T>> patterns, string text)
        where T : struct =>
        patterns.Select(pattern => pattern.Parse(text)).FirstOrDefault(result => result.Success)?.Value;
}
