using EnergyMesh.Forecasting.V1;
using EnergyMesh.Processes;
using NodaTime;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>Where the middle of each period falls in its year, week and day, over the history and beyond it.</summary>
internal sealed class Calendar
{
    public const double YearHours = 365.2425 * 24;

    private readonly ZonedDateTime start;
    private readonly double periodSeconds;

    public Calendar(SeasonalFitStudy study, DateTimeZone zone, int horizon)
    {
        HistoryLength = study.Series[0].Values.Count;
        PeriodsPerDay = Measurements.WholeRatio(24, study.PeriodHours);
        periodSeconds = 3600 * ((24.0 / PeriodsPerDay) ?? study.PeriodHours);
        PeriodsPerYear = YearHours * 3600 / periodSeconds;
        start = study.HistoryStart is { } given
            ? Instant.FromDateTimeOffset(given.ToDateTimeOffset()).InZone(zone)
            : Instant.FromUtc(2001, 1, 1, 0, 0).InUtc();

        var length = HistoryLength + Math.Max(horizon, HistoryLength > PeriodsPerYear / 2 ? YearLength : 0);
        (Wave, Weekday, Slot) = (new (double, double)[length], new byte[length], new short[length]);
        for (var t = 0; t < length; t++)
        {
            var middle = InstantAt(t + 0.5);
            var (day, second) = Math.DivRem(
                middle.ToUnixTimeSeconds() + start.Zone.GetUtcOffset(middle).Seconds + (200_000L * 86_400), 86_400);
            Wave[t] = Math.SinCos(2 * Math.PI * (t + 0.5) / PeriodsPerYear);
            Weekday[t] = (byte)(day % 7);
            Slot[t] = (short)(second * (PeriodsPerDay ?? 1) / 86_400);
        }
    }

    public int HistoryLength { get; }

    /// <summary>Null unless a day is a whole number of periods.</summary>
    public int? PeriodsPerDay { get; }

    public double PeriodsPerYear { get; }

    /// <summary>The whole number of periods that is nearest to a year.</summary>
    public int YearLength => (int)Math.Round(PeriodsPerYear);

    /// <summary>The first yearly harmonic.</summary>
    public (double Sin, double Cos)[] Wave { get; }

    /// <summary>The day of the week on the local clock, from 0 to 6, in no stated order.</summary>
    public byte[] Weekday { get; }

    /// <summary>The period of the day on the local clock.</summary>
    public short[] Slot { get; }

    public Instant InstantAt(double period) => start.ToInstant() + Duration.FromSeconds(period * periodSeconds);

    /// <summary>Whether these periods reach at least eleven of the twelve parts of the year.</summary>
    public bool CoversYear(IEnumerable<int> periods) =>
        periods.Select(t => (int)(12 * (t + 0.5) / PeriodsPerYear) % 12).Distinct().Count() >= 11;

    /// <summary>The periods from each anniversary of the start to the next. The last may outlast the history.</summary>
    public IEnumerable<(int First, int End)> Years() => Enumerable.Range(0, int.MaxValue)
        .Select(year => (First: Anniversary(year), End: Anniversary(year + 1)))
        .TakeWhile(year => year.First < HistoryLength);

    private int Anniversary(int year) => (int)Math.Round(
        Period.DaysBetween(start.Date, start.Date.PlusYears(year)) * 86_400.0 / periodSeconds);
}
