using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>A run of periods on which series that begin and end at different times are lined up.</summary>
/// <param name="Start">When the first period begins.</param>
/// <param name="PeriodHours">The length of a period.</param>
/// <param name="Count">How many periods there are.</param>
/// <param name="Zone">The zone in which a refusal shows times.</param>
public sealed record SeriesWindow(Timestamp Start, double PeriodHours, int Count, DateTimeZone Zone)
{
    /// <summary>The window from a start, or else from the earliest of the series, to the end of the latest.</summary>
    /// <exception cref="Contracts.InvalidInputException">They do not share periods, or lie too far apart.</exception>
    public static SeriesWindow Over(IReadOnlyList<ImportedSeries> all, Timestamp? start, DateTimeZone zone)
    {
        var window = new SeriesWindow(start ?? all.Min(series => series.Start)!, all[0].PeriodHours, 0, zone);
        var count = all.Max(series => window.Offset(series) + series.Values.Count);
        return count is > 0 and <= Limits.Periods
            ? window with { Count = (int)count }
            : throw Reading.Refusal(
                $"Lined up from {window.Show(window.Start)}, the columns make {count} periods; "
                    + $"they must make from 1 to {Limits.Periods}.");
    }

    public Timestamp TimeAt(int period) =>
        Clocks.Timestamp(Start.Seconds + (long)Math.Round(3600 * period * PeriodHours));

    /// <summary>The window, widened back to the midnight before it if its periods meet that.</summary>
    public SeriesWindow FromMidnight()
    {
        var midnight = new CalendarDay(Clocks.Local(Start.Seconds, Zone).Date, Zone).Start;
        var (periods, rest) = Math.DivRem(Start.Seconds - midnight, Step.OfHours(PeriodHours).Seconds);
        return rest == 0 ? this with { Start = Clocks.Timestamp(midnight), Count = Count + (int)periods } : this;
    }

    /// <summary>The window, widened to whole spans of 24 hours before and after a midnight.</summary>
    public SeriesWindow InWholeDays(Timestamp midnight)
    {
        var first = Math.Floor((Start.Seconds - midnight.Seconds) / 86_400.0);
        var end = Math.Ceiling((TimeAt(Count).Seconds - midnight.Seconds) / 86_400.0);
        return this with
        {
            Start = Clocks.Timestamp(midnight.Seconds + (86_400 * (long)first)),
            Count = (int)Math.Round((end - first) * 24 / PeriodHours),
        };
    }

    /// <summary>The series' values in the window, with NaN where it has none.</summary>
    /// <exception cref="Contracts.InvalidInputException">Its periods are not the window's.</exception>
    public double[] Fit(ImportedSeries series)
    {
        var (offset, values) = (Offset(series), new double[Count]);
        for (var i = 0; i < Count; i++)
        {
            values[i] = i >= offset && i - offset < series.Values.Count ? series.Values[(int)(i - offset)] : double.NaN;
        }

        return values;
    }

    private long Offset(ImportedSeries series)
    {
        // Days and months of the calendar are longer or shorter than their mean.
        var slackHours = PeriodHours >= 28 * 24 ? 3 * 24 : PeriodHours >= 24 ? 1 : 0;
        var hours = (series.Start.Seconds - Start.Seconds) / 3600.0;
        var periods = Math.Round(hours / series.PeriodHours);
        return Math.Abs((series.PeriodHours / PeriodHours) - 1) < 0.005
            && Math.Abs(hours - (periods * series.PeriodHours)) < slackHours + 1e-4
                ? (long)periods
                : throw Reading.Refusal(
                    $"{Reading.Quote(series.Name)} has periods of {Step.OfHours(series.PeriodHours)} from "
                        + $"{Show(series.Start)}, which do not line up with those of {Step.OfHours(PeriodHours)} from "
                        + $"{Show(Start)}. Give from, to say where the series begins.");
    }

    private string Show(Timestamp time) => Clocks.Format(time.Seconds, Zone);
}
