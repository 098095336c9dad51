using System.Text.RegularExpressions;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Time zones by the names that people and headers give them.</summary>
public static partial class Zones
{
    /// <summary>
    /// The zone of an IANA name in any case, or of a fixed offset such as UTC+1. Null if it is neither.
    /// </summary>
    public static DateTimeZone? Find(string name)
    {
        if (FixedOffset().Match(name) is { Success: true } match)
        {
            var minutes = match.Groups["minutes"].Success ? int.Parse(match.Groups["minutes"].Value) : 0;
            var seconds = (3600 * int.Parse(match.Groups["hours"].Value)) + (60 * minutes);
            return DateTimeZone.ForOffset(Offset.FromSeconds(match.Groups["sign"].Value == "-" ? -seconds : seconds));
        }

        var known = DateTimeZoneProviders.Tzdb;
        return known.Ids.FirstOrDefault(id => ColumnNames.AreSame(id, name)) is { } found ? known[found] : null;
    }

    /// <summary>
    /// Where a table may state its zone: the names of its time columns, a column of zones, and a title that speaks of
    /// times. Titles may be a small table too, with the zone in the row under its name.
    /// </summary>
    internal static List<string> Clues(Body body, TimeColumns columns, List<string> titles) =>
    [
        .. columns.All.Select(column => body.Names[column]),
        .. Enumerable.Range(0, body.Names.Count).Where(column => ZoneColumn().IsMatch(body.Names[column])).Take(1)
            .SelectMany(column => body.Sample().Select(row => body.Text(row, column))).Distinct(),
        .. titles.Where((title, i) =>
            AboutTimes().IsMatch(title) || (i > 0 && titles[i - 1].Contains("timezone", StringComparison.Ordinal))),
        .. body.Names.Any(SmardColumn().IsMatch) ? ["Europe/Berlin"] : Array.Empty<string>(),
    ];

    /// <summary>Words that rule out UTC but fit several zones, or one with and without its summer time.</summary>
    internal static string? Vague(List<string> clues) =>
        clues.Select(clue => VagueMention().Match(clue)).FirstOrDefault(mention => mention.Success)?.Value;

    /// <summary>The first zone that the clues name.</summary>
    internal static DateTimeZone? Stated(List<string> clues) => clues
        .SelectMany(text => Mention().Matches(text))
        .Select(mention => mention.Value.ToUpperInvariant() switch
        {
            "UTC" or "GMT" or "MESS_DATUM" => DateTimeZone.Utc, // the German weather service's stamps are in UTC
            "CET" or "CEST" or "MEZ" or "MESZ" => Find("Europe/Berlin"),
            "EET" or "EEST" => Find("Europe/Helsinki"),
            "WET" => Find("Europe/Lisbon"),
            "GMT/BST" or "BST" => Find("Europe/London"),
            "EDT" or "EPT" => Find("America/New_York"),
            "CDT" or "CPT" => Find("America/Chicago"),
            "MDT" => Find("America/Denver"),
            "PDT" or "PPT" => Find("America/Los_Angeles"),
            "AEDT" => Find("Australia/Sydney"),
            "NZDT" or "NZST" => Find("Pacific/Auckland"),
            "JST" => Find("Asia/Tokyo"),
            _ => Find(mention.Value),
        })
        .FirstOrDefault(zone => zone is not null);

    [GeneratedRegex(
        "^(UTC|GMT)? ?(?<sign>[-+])(?<hours>0?[0-9]|1[0-4])(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    [GeneratedRegex(
        "(?<![a-z])(GMT/BST|(UTC|GMT)(?!.offset)( ?[-+][0-9:]+)?|CES?T|MES?Z|EES?T|WET|BST|MESS_DATUM"
            + "|[ECP][DP]T|MDT|AEDT|NZ[SD]T|JST"
            + "|(Africa|America|Asia|Atlantic|Australia|Europe|Pacific)(/[a-z_-]+)+)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Mention();

    [GeneratedRegex(
        "(?<![a-z])((?-i:([ACEHIKLMNP]|A[CEKW]|SA)[SD]T|[ECP]T)|(?<=_)[ecmp]st"
            + "|locale?|lokal(zeit)?|ortszeit)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex VagueMention();

    // The German grid agency's exports are in its local time, and end their names in this way.
    [GeneratedRegex(@"\] (Originalauflösungen|Berechnete Auflösungen|(Original|Calculated) resolutions)$")]
    private static partial Regex SmardColumn();

    [GeneratedRegex("^(time.?zone|zeitzone|tz$)", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneColumn();

    [GeneratedRegex(@"time ?zone|zeitzone|\b(times|timestamps|zeiten)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTimes();
}
