using Google.Protobuf.WellKnownTypes;
using NodaTime;
using NodaTime.Text;

namespace EnergyMesh.Import;

/// <summary>
/// Within the reader an instant is seconds since 1970 in UTC, and a wall time is the same count on a local clock. This
/// is where they meet Noda Time.
/// </summary>
public static class Clocks
{
    private static readonly OffsetDateTimePattern Iso =
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:sso<G>");

    /// <summary>An instant in ISO 8601, with the zone's offset.</summary>
    public static string Format(long time, DateTimeZone zone) =>
        Iso.Format(Instant.FromUnixTimeSeconds(time).InZone(zone).ToOffsetDateTime());

    /// <summary>The length of a period in words, such as "15 minutes".</summary>
    public static string Length(double hours) => $"{Step.OfHours(hours)}";

    internal static LocalDateTime Local(long time, DateTimeZone zone) =>
        Instant.FromUnixTimeSeconds(time).InZone(zone).LocalDateTime;

    internal static LocalDateTime Wall(long wall) => Local(wall, DateTimeZone.Utc);

    internal static long At(LocalDateTime local, DateTimeZone zone) =>
        local.InZoneLeniently(zone).ToInstant().ToUnixTimeSeconds();

    internal static Timestamp Timestamp(long time) => new() { Seconds = time };
}

/// <summary>A day on the clocks of a zone, which may have 23 or 25 hours.</summary>
internal sealed record CalendarDay(LocalDate Date, DateTimeZone Zone)
{
    public long Start { get; } = Clocks.At(Date.AtMidnight(), Zone);

    public int Seconds => (int)(Clocks.At(Date.PlusDays(1).AtMidnight(), Zone) - Start);

    /// <summary>The time from the start until the clocks change, on a day on which they do.</summary>
    public int SecondsToChange =>
        Zone.GetZoneInterval(Instant.FromUnixTimeSeconds(Start)) is { HasEnd: true } interval
        && interval.End.ToUnixTimeSeconds() - Start is <= 86_400 and var seconds
            ? (int)seconds
            : 0;
}
