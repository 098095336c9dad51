using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using Google.Protobuf.Collections;
using Plotly.Blazor.Traces;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>What a plan and the control room draw alike.</summary>
internal static class FirmingTraces
{
    private const int MostLevels = 11;

    /// <summary>Bands between the quantiles, deepest at the median, and the point forecast.</summary>
    public static IEnumerable<Scatter> Fan(GenerationForecast? given, FirmingPlant plant)
    {
        // As the services read it, so that crossed quantiles do not fold the fan.
        var forecast = given?.Tidy(plant.CapacityKw, []) ?? new();
        var levels = Thinned(forecast.Quantiles);
        foreach (var (i, (lower, upper)) in levels.Zip(levels.Skip(1)).Index())
        {
            var name = $"Forecast, {Percent(levels[0].Level)} to {Percent(levels[^1].Level)}";
            var opacity = Math.Round(0.55 - (0.5 * Math.Abs(lower.Level + upper.Level - 1)), 2);
            foreach (var edge in Traces.Band(name, lower.ValuesKw, upper.ValuesKw, Ink.Given.Faded(opacity), i == 0))
            {
                yield return edge;
            }
        }

        if (forecast.Point() is { } point)
        {
            var name = forecast.PointKw.Count > 0 ? "Point forecast" : "Median";
            yield return Traces.Steps(name, point, Ink.Given).Thin();
        }
    }

    /// <summary>The engagement, in the band within which an export pays no penalty.</summary>
    public static IEnumerable<Scatter> Engagement(IReadOnlyList<double> engagementKw, FirmingContract contract)
    {
        double[] lower = [.. engagementKw.Select(power => Math.Max(0, power - contract.ToleranceKw))];
        double[] upper = [.. engagementKw.Select(power => power + contract.ToleranceKw)];
        var band = contract.ToleranceKw > 0 ? Traces.Band("Tolerance", lower, upper, Ink.Plan.Faded(0.3)) : [];
        return [.. band, Traces.Steps("Engagement", engagementKw, Ink.Plan)];
    }

    /// <summary>The charge at each boundary between periods, from the initial one on.</summary>
    public static Scatter Charge(string name, Battery battery, IEnumerable<double> storedKwh, Ink ink) =>
        Traces.Line(name, storedKwh.Prepend(InitialKwh(battery)), ink);

    public static double InitialKwh(Battery battery) => battery.HasInitialKwh ? battery.InitialKwh : battery.MinKwh;

    public static IEnumerable<Scatter> ChargeLimits(Battery battery, int periodCount)
    {
        yield return Level("Capacity", battery.CapacityKwh).Dashed();
        if (battery.MinKwh > 0)
        {
            yield return Level("Least", battery.MinKwh).Dashed("dot");
        }

        Scatter Level(string name, double kwh) => Traces.Line(name, Enumerable.Repeat(kwh, periodCount + 1), Ink.Given);
    }

    private static List<Quantile> Thinned(RepeatedField<Quantile> quantiles) => quantiles.Count <= MostLevels
        ? [.. quantiles]
        : [.. Enumerable.Range(0, MostLevels).Select(i => quantiles[i * (quantiles.Count - 1) / (MostLevels - 1)])];
}
