using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Control.Engine;

/// <summary>
/// Learns from the day's errors. They persist for hours, so the scenarios that have been near the measurements lately
/// are the likeliest to stay near them. A scenario's weight is its prior times exp(-sharpness · distance), where the
/// distance is the fading mean of its squared errors, each over the scenarios' variance in that period.
/// </summary>
internal sealed class ScenarioTrust
{
    private const double MemoryHours = 2;
    private const double Sharpness = 3;
    private const double Noise = 0.02;
    private const double Negligible = 1e-4;

    private readonly double[] priors;
    private readonly double[][] paths;
    private readonly double[] spreads;
    private readonly double fading;

    public ScenarioTrust(FirmingDay day, IReadOnlyList<Scenario> scenarios)
    {
        priors = [.. scenarios.Select(scenario => scenario.HasWeight ? scenario.Weight : 1)];
        paths = [.. scenarios.Select(scenario => scenario.ValuesKw.ToArray())];
        fading = Math.Exp(-day.Hours / MemoryHours);
        spreads = new double[day.PeriodCount];
        for (var t = 0; t < day.PeriodCount; t++)
        {
            var mean = paths.Average(path => path[t]);
            var variance = paths.Average(path => (path[t] - mean) * (path[t] - mean));
            spreads[t] = variance + Math.Pow(Noise * day.CapacityKw, 2);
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
