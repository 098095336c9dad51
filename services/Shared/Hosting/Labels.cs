using EnergyMesh.Contracts;
using Google.Protobuf.WellKnownTypes;
using NodaTime;

namespace EnergyMesh.Hosting;

/// <summary>The rules for <c>name</c>, <c>start</c> and <c>timeZone</c>, which label a study or a session.</summary>
public static class Labels
{
    private const int LongestName = 200;

    // Far from the ends of the calendar, so that the periods after the start have time stamps too.
    private const int FirstYear = 1900;
    private const int LastYear = 2199;

    public static void Check(Violations violations, string name, Timestamp? start, string timeZone)
    {
        var nameLength = name.EnumerateRunes().Count();
        violations.Require(
            nameLength <= LongestName, "name", $"has {nameLength} characters; it may have at most {LongestName}.");
        violations.Require(
            start is null || IsInRange(start), "start", $"must be a time in the years {FirstYear} to {LastYear}.");
        violations.Require(
            timeZone.Length == 0 || DateTimeZoneProviders.Tzdb.Ids.Contains(timeZone),
            "timeZone",
            $"is \"{Violations.Excerpt(timeZone)}\"; it must be an IANA time zone, such as Europe/Berlin.");
    }

    private static bool IsInRange(Timestamp start) =>
        start.Nanos is >= 0 and < 1_000_000_000
        && start.Seconds >= Instant.FromUtc(FirstYear, 1, 1, 0, 0).ToUnixTimeSeconds()
        && start.Seconds < Instant.FromUtc(LastYear + 1, 1, 1, 0, 0).ToUnixTimeSeconds();
}
