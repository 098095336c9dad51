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

    /// <summary>The fixed zone so many seconds ahead of UTC, if there could be one.</summary>
    internal static DateTimeZone? OfOffset(double seconds) => Math.Abs(seconds) <= 14 * 3600 && seconds % 60 == 0
        ? DateTimeZone.ForOffset(Offset.FromSeconds((int)seconds))
        : null;

    internal static bool IsZoneColumn(string name) => ZoneColumn().IsMatch(name);

    /// <summary>A column's name with a zone within it set off, so that HourUTC is "Hour UTC".</summary>
    internal static string InWords(string name) => Embedded().Replace(name, " $0");

    internal static DateTimeZone? InName(string name) => In(InWords(name)).FirstOrDefault();

    /// <summary>The zones that a text names, by an abbreviation, in words, or as hours from UTC.</summary>
    internal static IEnumerable<DateTimeZone> In(string text) => Mention().Matches(text)
        .Select(mention => Words(mention) switch
        {
            _ when mention.Groups["hours"].Success => OfOffset(3600 * double.Parse(mention.Groups["hours"].Value)),
            "UTC" or "GMT" or "UNIVERSAL" or "GREENWICH MEAN" => DateTimeZone.Utc,
            "CET" or "CEST" or "MEZ" or "MESZ" or "CENTRAL EUROPEAN" => Find("Europe/Berlin"),
            "EET" or "EEST" => Find("Europe/Helsinki"),
            "WET" => Find("Europe/Lisbon"),
            "GMT/BST" or "BST" => Find("Europe/London"),
            "EDT" or "EPT" or "EASTERN" => Find("America/New_York"),
            "CDT" or "CPT" or "CENTRAL" => Find("America/Chicago"),
            "MDT" => Find("America/Denver"),
            "PDT" or "PPT" or "PACIFIC" => Find("America/Los_Angeles"),
            "AEDT" => Find("Australia/Sydney"),
            "NZDT" or "NZST" => Find("Pacific/Auckland"),
            "JST" => Find("Asia/Tokyo"),
            _ => Find(mention.Value),
        })
        .OfType<DateTimeZone>();

    private static string Words(Match mention) =>
        (mention.Groups["word"].Success ? mention.Groups["word"] : mention).Value.ToUpperInvariant();

    [GeneratedRegex(
        "^(UTC|GMT)? ?(?<sign>[-+])(?<hours>0?[0-9]|1[0-4])(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    [GeneratedRegex(
        @"(?<![a-z]|\b(not|nicht|converted from)( in)? )"
            + "(GMT/BST|(UTC|GMT)(?!.offset)( ?[-+][0-9:]+)?|CES?T|MES?Z|EES?T|WET|BST"
            + @"|(?<!australian )(?<word>universal|greenwich mean|central european|eastern|central|pacific)"
            + @"( prevailing)? time|(time.?zone|utc.offset)( \(h\w*\))?[\s:=]+(?<hours>[-+]?[0-9]{1,2}(\.[0-9]+)?)\s*$"
            + "|[ECP][DP]T|MDT|AEDT|NZ[SD]T|JST"
            + "|(Africa|America|Asia|Atlantic|Australia|Europe|Pacific)(/[a-z_-]+)+)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Mention();

    [GeneratedRegex(
        "(?<=[A-Za-z0-9])(UTC|GMT|Utc|Gmt)|(?<=UTC|GMT)[A-Z]|(?<=[a-z0-9])(CES?T|EES?T|MES?Z|[ECMP][SDP]T|Local)")]
    private static partial Regex Embedded();

    [GeneratedRegex("^(time.?zone|zeitzone|tz(_cd)?$)", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneColumn();
}
