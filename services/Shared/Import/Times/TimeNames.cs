using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>What the name of a column says about the times in it.</summary>
internal static partial class TimeNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase;

    // A row of units may have added to a name, as in "MM [mo]".
    private const string End = @"( ?[\[(].*)?$";

    public static bool IsTime(string name) => Time().IsMatch(name);

    public static bool IsEnd(string name) => Ending().IsMatch(name);

    public static bool IsStart(string name) => Starting().IsMatch(name);

    public static bool IsPeriodOfDay(string name) => Hour().IsMatch(name) || Period().IsMatch(name);

    /// <summary>Whether a format in the name, such as MM/DD/YYYY, has the day first. Null without one.</summary>
    public static bool? HasDayFirst(string name) =>
        Format().Match(name) is { Success: true } format ? format.Groups["day"].Success : null;

    [GeneratedRegex(@"^(time|zeit|uhrzeit|start|begin|anfang|von|from|hour|heure|hora|end|bis)", AnyCase)]
    public static partial Regex Clock();

    [GeneratedRegex("time$|^(time|zeit|uhrzeit|hour|heure|hora)|hhmm|hrmn", AnyCase)]
    public static partial Regex PackedClock();

    [GeneratedRegex("^(year|yr|yy|yyyy|jahr|année|año)" + End, AnyCase)]
    public static partial Regex Year();

    [GeneratedRegex("^(month|mo|mon|monat|mois|mes|(?-i:MM))" + End, AnyCase)]
    public static partial Regex Month();

    [GeneratedRegex("^(day|dy|dd|doy|day.?of.?year|tag|jour|día)( ?\\[dy\\])?$", AnyCase)]
    public static partial Regex Day();

    [GeneratedRegex(
        "^(hours?|hr|hh|he|hour.?(end(ing)?|beginning|of.?day)|(delivery|trading|opr).?(hour|hr)|stunde|heure|hora"
            + "|ora|uur|godzina|hodina|timme)" + End,
        AnyCase)]
    public static partial Regex Hour();

    [GeneratedRegex("^(hour|stunde|heure|hora|hour.?ending|delivery.?hour)$", AnyCase)]
    public static partial Regex HourWord();

    [GeneratedRegex("^((settlement|trading|delivery).?)?(periodo?|interval|quarter|qh|viertelstunde)$", AnyCase)]
    public static partial Regex Period();

    [GeneratedRegex("^(minutes?|min|mn|mi|(?-i:mm))" + End, AnyCase)]
    public static partial Regex Minute();

    [GeneratedRegex(
        @"(?<![a-z]|real.)(date|datum|time|zeit|epoch|unix|fecha)|stamp|uhrzeit|yymmdd|(?-i:(?<!Real)Time|Date)"
            + "|^(day|tag|jour|ts?|utc|mtu)" + End,
        AnyCase)]
    private static partial Regex Time();

    [GeneratedRegex(
        "(?<![a-z])(end|ending|ende|bis|until|fin)(?![a-z])|(?-i:[a-z]End)|^endtime|(interval|period|hour)end"
            + "|[(]HE[)]",
        AnyCase)]
    private static partial Regex Ending();

    [GeneratedRegex("start|begin|anfang|(?<![a-z])(from|von)(?![a-z])", AnyCase)]
    private static partial Regex Starting();

    [GeneratedRegex(@"(?<![a-z./-])((?<day>dd?|tt)[-/. ]mm?|mm?[-/. ]dd?)[-/. ](yy|jj)", AnyCase)]
    private static partial Regex Format();
}
