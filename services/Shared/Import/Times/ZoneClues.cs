using System.Text.RegularExpressions;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>What a file says of the zone of its times. The nearer a clue is to the times, the more it counts.</summary>
internal sealed partial class ZoneClues
{
    private const int MostZonesInColumn = 10;

    private static readonly Interval RecentYear =
        new(Instant.FromUtc(2020, 1, 1, 0, 0), Instant.FromUtc(2021, 1, 1, 0, 0));

    private readonly List<string> clues;

    public ZoneClues(Body body, TimeColumns columns, Remarks remarks, Publisher publisher)
    {
        List<string> names = [.. columns.All.Select(column => body.Names[column])];
        List<string> inTable =
        [
            .. names.Select(Zones.InWords), body.Text(0, columns.Clock ?? columns.Date), .. InZoneColumn(body),
        ];
        var ofColumn = names.SelectMany(remarks.About).Select(text => text.Split(' ', 2)[0]).ToList();
        var titles = remarks.Lines.Where(line => AboutTimes().IsMatch(line)).OrderBy(OfSite().IsMatch).ToList();

        // The time at which a file was made says nothing of its rows.
        var mentions = remarks.Lines.Where(line => MentionsTime().IsMatch(line) && !OfFile().IsMatch(line)).ToList();
        var mentioned = mentions.SelectMany(Zones.In).DistinctBy(zone => zone.Id).ToList();
        clues = [.. inTable, .. ofColumn, .. titles, .. mentions.Where(line => NamesZone().IsMatch(line))];

        Stated = First(inTable);
        if (Stated is null && publisher.FindZone() is { } usual && First(ofColumn) is null)
        {
            Stated = usual;
            Source = $"{publisher.Name} has them";
        }
        else if (Stated is null)
        {
            Stated = First(ofColumn) ?? First(titles) ?? (mentioned is [var only] ? only : null);
            Source = "the text around the table says";
        }

        if (Stated is not null && remarks.Lines.Any(NoSummerTime().IsMatch))
        {
            Stated = Zones.OfOffset(Stated.GetZoneInterval(RecentYear.Start).StandardOffset.Seconds);
            Source = "the text around the table says";
        }
    }

    public DateTimeZone? Stated { get; }

    /// <summary>Who states it, for a note. Null if the table itself does.</summary>
    public string? Source { get; }

    /// <summary>Words that rule out UTC but fit several zones, or one with and without its summer time.</summary>
    public string? Vague => clues.Select(clue => VagueMention().Match(clue)).FirstOrDefault(one => one.Success)?.Value;

    /// <summary>Whether the vague words could mean this zone, as EST could New York but not Berlin.</summary>
    public bool Allows(DateTimeZone zone)
    {
        if (Vague?.ToUpperInvariant() is not { } words || zone == DateTimeZone.Utc)
        {
            return Vague is null;
        }

        var names = zone.GetZoneIntervals(RecentYear).Select(interval => interval.Name);

        // IST is also German for "actual", and PT is Portugal.
        return words is [_, _, _, _, _, ..] or ['L', ..] or "IST" or "PT"
            || names.Any(name => name[0] == words[0] || name[0] is '+' or '-' or 'U');
    }

    private static DateTimeZone? First(List<string> texts) => texts.SelectMany(Zones.In).FirstOrDefault();

    private static IEnumerable<string> InZoneColumn(Body body) => Enumerable.Range(0, body.Names.Count)
        .Where(column => Zones.IsZoneColumn(body.Names[column]))
        .Take(1)
        .SelectMany(column => Enumerable.Range(0, body.RowCount)
            .Where(row => row == 0 || !body[row, column].SequenceEqual(body[row - 1, column]))
            .Select(row => body.Text(row, column)))
        .Distinct()
        .Take(MostZonesInColumn);

    // PT15M is a duration, and DATE ET HEURE is French.
    [GeneratedRegex(
        "(?<![a-z])((?-i:([ACEHIKLMNP]|A[CEKW]|SA)[SD]T|[ECP]T(?![0-9]|.HEURE))|(?<=_)[ecmp]st"
            + "|(eastern|central|mountain|pacific) standard|locale?|lokal(zeit)?|ortszeit)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex VagueMention();

    [GeneratedRegex(@"time.?zone|zeitzone|\b(times|time.?stamps|zeiten)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTimes();

    // The zone in which a site lies need not be that of its data.
    [GeneratedRegex(@"\b(site|station|location|plant|local).time.?zone", RegexOptions.IgnoreCase)]
    private static partial Regex OfSite();

    [GeneratedRegex(
        @"\b(no|without|keine?|ohne) (daylight.saving|DST\b|summer.?time|sommerzeit|zeitumstellung)(?!.{0,9}flag)",
        RegexOptions.IgnoreCase)]
    private static partial Regex NoSummerTime();

    [GeneratedRegex(@"time|zeit|\b(hours?|dates?|heures?|horas?|tz)\b|(?-i:\b(UTC|GMT)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex MentionsTime();

    [GeneratedRegex(@"\b(in|are) (local|LST|[A-Z]{1,2}[SD]T\b)|(local|standard) time", RegexOptions.IgnoreCase)]
    private static partial Regex NamesZone();

    [GeneratedRegex(
        @"\d:\d\d(:\d\d)?(\.\d+)?( ?[AP]M)? ?\(?[A-Z]{3}|creat|generated|exported|erstellt|retriev|download|publish",
        RegexOptions.IgnoreCase)]
    private static partial Regex OfFile();
}
