using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Processes;

/// <summary>Measured series, in which NaN marks a missing value.</summary>
public static class Measurements
{
    public const int MaxLength = 1_000_000;

    private const double MaxSpanHours = 1000 * 8766;

    private static readonly Interval StartSeconds = new(SecondsAt(1700), SecondsAt(2200), OpenAbove: true);

    public static Interval Speed { get; } = new(0, 120);

    /// <summary>Checks a series' length and its known values, and names the first that fails.</summary>
    public static bool Measured(
        this Violations violations, string field, IReadOnlyList<double> values, Interval allowed)
    {
        if (values.Count is 0 or > MaxLength)
        {
            violations.Add(field, $"has {values.Count} values; it must have 1 to {MaxLength}.");
            return false;
        }

        for (var t = 0; t < values.Count; t++)
        {
            if (!double.IsNaN(values[t]) && !allowed.Contains(values[t]))
            {
                violations.Add($"{field}[{t}]", $"is {values[t]}; it must be {allowed}, or NaN if it is missing.");
                return false;
            }
        }

        return true;
    }

    /// <summary>Checks that a history, whose fields' paths begin with the prefix, stays on the calendar.</summary>
    public static bool Dated(this Violations violations, string prefix, Timestamp? start, double spanHours) =>
        violations.Require(
            start is null || (StartSeconds.Contains(start.Seconds) && start.Nanos is >= 0 and < 1_000_000_000),
            $"{prefix}historyStart",
            "must lie in the years 1700 to 2199.")
        && violations.Require(
            spanHours <= MaxSpanHours, $"{prefix}periodHours", "makes the periods span more than 1,000 years.");

    /// <summary>Checks everything but the period, which must be valid.</summary>
    public static bool Wind(this Violations violations, string prefix, WindHistory history, double periodHours) =>
        violations.Measured($"{prefix}speedMPerS", history.SpeedMPerS, Speed)
        & violations.Dated(prefix, history.HistoryStart, history.SpeedMPerS.Count * periodHours)
        & violations.Numbers($"{prefix}months", [.. history.Months.Select(month => (double)month)], new Interval(1, 12))
        & violations.Require(
            history.Months.Count == 0 || history.HistoryStart is not null,
            $"{prefix}historyStart",
            "is missing; it is needed to choose months.");

    /// <summary>The speeds, with NaN in the periods whose middle lies outside the chosen months.</summary>
    public static double[] ChosenSpeeds(this WindHistory history, double periodHours)
    {
        if (history.Months.Count == 0)
        {
            return [.. history.SpeedMPerS];
        }

        var (start, months) = (history.HistoryStart.ToDateTime(), history.Months.ToHashSet());
        var hours = (24.0 / WholeRatio(24, periodHours)) ?? periodHours;
        return
        [
            .. history.SpeedMPerS.Select((speed, t) =>
                months.Contains(start.AddHours((t + 0.5) * hours).Month) ? speed : double.NaN),
        ];
    }

    /// <summary>A ratio of two periods as a whole number, or null. A sixth of an hour may be written 0.1667.</summary>
    public static int? WholeRatio(double longer, double shorter) =>
        Math.Round(longer / shorter) is >= 1 and var ratio && Math.Abs((longer / shorter) - ratio) < 5e-4 * ratio
            ? (int)ratio
            : null;

    private static long SecondsAt(int year) => new DateTimeOffset(year, 1, 1, 0, 0, 0, default).ToUnixTimeSeconds();
}
