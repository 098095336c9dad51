using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using NodaTime;
using NodaTime.Text;

namespace EnergyMesh.Studies;

/// <summary>
/// When a study's periods begin: on the clock if it has a start, and otherwise in hours from the start. Periods are
/// equal spans of elapsed time, so the day on which the clocks change has 23 or 25 hourly ones.
/// </summary>
public sealed class Timeline
{
    private static readonly OffsetDateTimePattern Readable =
        OffsetDateTimePattern.CreateWithInvariantCulture("ddd d MMM uuuu HH:mm o<m>");

    private static readonly Instant LastOnAnyClock = Instant.MaxValue - Duration.FromDays(1);

    private readonly ZonedDateTime? start;

    /// <exception cref="InvalidInputException">The study's time zone is unknown.</exception>
    public Timeline(Study study, double periodHours, int periodCount)
    {
        PeriodHours = periodHours;
        PeriodCount = periodCount;
        Zone = FindZone(study.TimeZone);
        if (study.Start is not null)
        {
            var first = Instant.FromDateTimeOffset(study.Start.ToDateTimeOffset());
            start = HoursAt(periodCount) <= (LastOnAnyClock - first).TotalHours ? first.InZone(Zone) : null;
        }
    }

    public double PeriodHours { get; }

    public int PeriodCount { get; }

    public DateTimeZone Zone { get; }

    /// <summary>False without a start, and for a horizon that ends after the year 9999.</summary>
    public bool HasClock => start is not null;

    /// <summary>The zone of an IANA name. An empty name is UTC.</summary>
    /// <exception cref="InvalidInputException">The name is unknown.</exception>
    public static DateTimeZone FindZone(string name) => name.Length == 0
        ? DateTimeZone.Utc
        : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) ?? throw new InvalidInputException(
            "timeZone", $"is \"{Violations.Excerpt(name)}\"; it must be an IANA name, such as Europe/Berlin.");

    /// <summary>Hours until a period begins. <see cref="PeriodCount"/> gives the end of the last one.</summary>
    public double HoursAt(int period) => period * PeriodHours;

    /// <summary>When a period begins, to the second, or null without a clock.</summary>
    public OffsetDateTime? TimeAt(int period) =>
        start?.Plus(Duration.FromSeconds(Math.Round(HoursAt(period) * 3600))).ToOffsetDateTime();

    /// <summary>When a period begins, in words: "Sun 31 Mar 2024 03:00 +02:00", or "hour 2".</summary>
    public string Label(int period) => TimeAt(period) is { } time ? Label(time) : $"hour {HoursAt(period):0.##}";

    internal static string Label(OffsetDateTime time) => Readable.Format(time);

    /// <summary>The column that says when each row of a schedule begins.</summary>
    internal Column StartColumn() => StartColumn(Enumerable.Range(0, PeriodCount));

    /// <summary>The same for a table whose rows are these periods.</summary>
    internal Column StartColumn(IEnumerable<int> periods) => HasClock
        ? Column.Times("start", "Start", periods.Select(period => TimeAt(period)!.Value))
        : Column.Numbers("start_hour", "Start (h)", periods.Select(HoursAt), hours => $"{hours:0.##}");
}
