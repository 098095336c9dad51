using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.WellKnownTypes;
using NodaTime;
using NodaTime.Text;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// The study's start, on the clock of its time zone, whose field must come first. A time that the clocks skip or
/// repeat is the user's to settle.
/// </summary>
internal sealed class StartField : Field
{
    private const string Minutes = "uuuu-MM-dd HH:mm";
    private const string Seconds = "uuuu-MM-dd HH:mm:ss;FFFFFFFFF";

    private static readonly LocalDateTimePattern[] Clocks =
        [.. new[] { Minutes, Seconds, "uuuu-MM-dd" }.Select(LocalDateTimePattern.CreateWithInvariantCulture)];

    private static readonly OffsetDateTimePattern[] ClocksWithOffset =
        [.. new[] { $"{Minutes}o<G>", $"{Seconds}o<G>" }.Select(OffsetDateTimePattern.CreateWithInvariantCulture)];

    public StartField()
        : base("start", "Start", "When the first period begins, such as 2026-03-29 00:00.") => IfEmpty = "no clock";

    internal override string Read(Study study)
    {
        if (study.Start?.ToDateTimeOffset() is not { } start)
        {
            return "";
        }

        // Where the zone is unknown, or its clock could run off the calendar, the time is given in UTC with an offset.
        var zone = study.TimeZone == "" ? DateTimeZone.Utc : DateTimeZoneProviders.Tzdb.GetZoneOrNull(study.TimeZone);
        zone = start.Year < 9999 ? zone : null;
        var time = Instant.FromDateTimeOffset(start).InZone(zone ?? DateTimeZone.Utc);
        var form = time is { Second: 0, NanosecondOfSecond: 0 } ? 0 : 1;
        return zone?.MapLocal(time.LocalDateTime).Count == 1
            ? Clocks[form].Format(time.LocalDateTime)
            : ClocksWithOffset[form].Format(time.ToOffsetDateTime());
    }

    internal override void Write(string text, Study study)
    {
        var instant = Resolve(text.Trim(), Timeline.FindZone(study.TimeZone));
        study.Start = Timestamp.FromDateTimeOffset(instant.ToDateTimeOffset());
    }

    private static Instant Resolve(string text, DateTimeZone zone)
    {
        var spaced = text.Replace('T', ' ');
        if (Parse(ClocksWithOffset, spaced) is { Year: > 1 and < 9999 } exact)
        {
            return exact.ToInstant();
        }

        if (Parse(Clocks, spaced) is not { Year: > 1 and < 9999 } local)
        {
            throw Refuse("which is not a time written as 2026-03-29 00:00.");
        }

        var mapping = zone.MapLocal(local);
        return mapping.Count switch
        {
            0 => throw Refuse($"which the clocks skip in {zone.Id}."),
            1 => mapping.Single().ToInstant(),
            _ => throw Refuse(
                $"which comes twice in {zone.Id}. Add {mapping.First().Offset:m} or {mapping.Last().Offset:m} to it."),
        };

        InvalidInputException Refuse(string cause) => new("", $"is \"{Violations.Excerpt(text)}\", {cause}");
    }

    private static T? Parse<T>(IEnumerable<IPattern<T>> patterns, string text)
        where T : struct =>
        patterns.Select(pattern => pattern.Parse(text)).FirstOrDefault(result => result.Success)?.Value;
}
