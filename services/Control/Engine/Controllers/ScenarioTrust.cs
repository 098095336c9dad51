using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Control.Engine;

/// <summary>
/// Learns from the day's errors. They persist for hours, so the scenarios that have been near the measurements lately
/// are the likeliest to stay near them.
/// </summary>
internal sealed class ScenarioTrust
{
    private static double E(string n, double d) => Environment.GetEnvironmentVariable(n) is { } v ? double.Parse(v) : d;
    private static readonly double MemoryHours = E("MEMH", 2), Sharpness = E("SHARP", 4), Floor = E("FLO", 0.02);
    private const double Negligible = 1e-4;

    private readonly double[] priors;
    private readonly double[][] paths;
    private readonly double[] spreads;
    private readonly double[] relevance;
    private readonly double fading;

    public ScenarioTrust(FirmingDay day, IReadOnlyList<Scenario> scenarios)
    {
        priors = [.. scenarios.Select(scenario => scenario.HasWeight ? scenario.Weight : 1)];
        paths = [.. scenarios.Select(scenario => scenario.ValuesKw.ToArray())];
        fading = Math.Exp(-day.Hours / MemoryHours);
        (spreads, relevance) = (new double[day.PeriodCount], new double[day.PeriodCount]);
        var noise = Math.Pow(Floor * day.CapacityKw, 2);
        for (var t = 0; t < day.PeriodCount; t++)
        {
            var mean = paths.Average(path => path[t]);
            var variance = paths.Average(path => (path[t] - mean) * (path[t] - mean));
            (spreads[t], relevance[t]) = (variance + noise, variance / (variance + noise));
        }
    }

    /// <summary>The scenarios' weights, up to a factor, after these measurements. NaN ones are passed over.</summary>
    public double[] After(ReadOnlySpan<double> measuredKw)
    {
        var weights = new double[paths.Length];
        for (var k = 0; k < paths.Length; k++)
        {
            var distance = 0.0;
            for (var t = 0; t < measuredKw.Length; t++)
            {
                var error = double.IsNaN(measuredKw[t]) ? 0 : measuredKw[t] - paths[k][t];
                distance = (fading * distance) + ((1 - fading) * error * error / spreads[t]);
            }

            weights[k] = Math.Log(priors[k]) - (Sharpness * distance);
        }

        var best = weights.Max();
        return [.. weights.Select(log => Math.Exp(log - best)).Select(weight => weight > Negligible ? weight : 0)];
    }
}
