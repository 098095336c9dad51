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

    /// <summary>The zone that the name of a time column states, or else a title that speaks of times.</summary>
    internal static DateTimeZone? Stated(IEnumerable<string> names, IEnumerable<string> titles) => names
        .Concat(titles.Where(title => AboutTimes().IsMatch(title)))
        .SelectMany(text => Mention().Matches(text))
        .Select(mention => mention.Value.ToUpperInvariant() switch
        {
            "UTC" or "GMT" or "MESS_DATUM" => DateTimeZone.Utc, // the German weather service's stamps are in UTC
            "CET" or "CEST" or "MEZ" or "MESZ" => Find("Europe/Berlin"),
            "EET" or "EEST" => Find("Europe/Helsinki"),
            "WET" => Find("Europe/Lisbon"),
            "GMT/BST" or "BST" => Find("Europe/London"),
            _ => Find(mention.Value),
        })
        .FirstOrDefault(zone => zone is not null);

    [GeneratedRegex(
        "^(UTC|GMT)? ?(?<sign>[-+])(?<hours>0?[0-9]|1[0-4])(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    [GeneratedRegex(
        "(?<![a-z])(GMT/BST|(UTC|GMT)( ?[-+][0-9:]+)?|CES?T|MES?Z|EES?T|WET|BST|MESS_DATUM"
            + "|(Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[a-z_]+)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Mention();

    [GeneratedRegex(@"time ?zone|zeitzone|\b(times|timestamps|zeiten)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTimes();
}
