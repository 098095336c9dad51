using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>The rules for the lists that a training and a prediction both have.</summary>
internal static class ListChecks
{
    private const int MaxDays = 1100;
    private const int MaxVariables = 20;
    private const int LongestName = 60;
    private const int MaxWeatherValues = 1_000_000;
    private const int MaxQuantiles = 3_000_000;

    private static readonly Interval WeatherValue = new(-1e15, 1e15);
    private static readonly Interval StartSeconds = new(
        new DateTimeOffset(1900, 1, 1, 0, 0, 0, default).ToUnixTimeSeconds(),
        new DateTimeOffset(2200, 1, 1, 0, 0, 0, default).ToUnixTimeSeconds(),
        OpenAbove: true);

    public static bool Start(this Violations violations, Timestamp? start) =>
        violations.Require(start is not null, "historyStart", "is missing; it must be when the first period begins.")
        && violations.Require(
            StartSeconds.Contains(start!.Seconds) && start.Nanos == 0,
            "historyStart",
            "must be a whole second in the years 1900 to 2199.");

    public static void Lists(
        this Violations violations,
        IReadOnlyList<double> measuredKw,
        IReadOnlyList<WeatherSeries> weather,
        int periodsPerDay,
        int levelCount)
    {
        violations.Gappy("measuredKw", measuredKw, Forecasts.Generation, periodsPerDay);
        var fits = weather.Count is > 0 and <= MaxVariables;
        if (!violations.Require(fits, "weather", $"has {weather.Count} series; it must have 1 to {MaxVariables}."))
        {
            return;
        }

        var length = weather[0].Values.Count;
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (i, series) in weather.Index())
        {
            var (name, values) = ($"weather[{i}].name", $"weather[{i}].values");
            violations.Require(
                series.Name.Length is > 0 and <= LongestName, name, $"must have 1 to {LongestName} characters.");
            violations.Require(
                names.Add(series.Name) || series.Name.Length == 0,
                name,
                $"is \"{Violations.Excerpt(series.Name)}\", which an earlier series has too.");
            violations.Require(
                series.Values.Count == length,
                values,
                $"has length {series.Values.Count}, but weather[0].values has length {length}; they must be the same.");
            violations.Gappy(values, series.Values, WeatherValue, periodsPerDay);
        }

        violations.Require(
            (long)length * weather.Count <= MaxWeatherValues,
            "weather",
            $"has {(long)length * weather.Count:N0} values in all; it may have at most {MaxWeatherValues:N0}.");
        violations.Require(
            (long)length * levelCount <= MaxQuantiles,
            "weather",
            $"has {length:N0} periods, which at {levelCount} levels make more than {MaxQuantiles:N0} quantiles.");
    }

    /// <summary>Warns of measurements that the days cut to capacity. Those below zero are a meter's own use.</summary>
    public static void WarnOfExcess(IReadOnlyList<double> measuredKw, double capacityKw, ICollection<string> warnings)
    {
        if (measuredKw.Where(kw => kw > capacityKw).ToList() is { Count: > 0 } excess)
        {
            warnings.Add(
                $"The measurements exceed the capacity of {capacityKw} kW in {excess.Count} of their periods, up to "
                    + $"{excess.Max():G6} kW, and were cut.");
        }
    }

    private static void Gappy(
        this Violations violations, string field, IReadOnlyList<double> values, Interval allowed, int periodsPerDay)
    {
        violations.Require(
            values.Count <= MaxDays * periodsPerDay,
            field,
            $"has {values.Count:N0} periods, which is over {MaxDays:N0} days.");
        for (var i = 0; i < values.Count; i++)
        {
            if (!double.IsNaN(values[i]) && !allowed.Contains(values[i]))
            {
                violations.Add($"{field}[{i}]", $"is {values[i]}; it must be {allowed}, or NaN if it is missing.");
                return;
            }
        }
    }
}
