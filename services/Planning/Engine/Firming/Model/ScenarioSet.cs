using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Paths of generation with probabilities that add up to 1.</summary>
internal sealed record ScenarioSet(double[][] PathsKw, double[] Weights)
{
    public double[] MeanKw => [.. PathsKw[0].Select((_, t) => Mean([.. PathsKw.Select(path => path[t])]))];

    public static ScenarioSet Of(IReadOnlyList<Scenario> scenarios, double capacityKw, ICollection<string> warnings)
    {
        var cut = scenarios.Sum(scenario => scenario.ValuesKw.Count(value => value < 0 || value > capacityKw));
        if (cut > 0)
        {
            warnings.Add($"The scenarios are outside 0 to {capacityKw} kW in {cut} of their values, which were cut.");
        }

        var weights = scenarios.Select(scenario => scenario.HasWeight ? scenario.Weight : 1).ToList();
        var total = weights.Sum();
        return new ScenarioSet(
            [.. scenarios.Select(scenario => scenario.ValuesKw.Select(kw => Math.Clamp(kw, 0, capacityKw)).ToArray())],
            [.. weights.Select(weight => weight / total)]);
    }

    public double Mean(double[] values) => Weights.Zip(values, (weight, value) => weight * value).Sum();

    /// <summary>The mean of the lowest values, which together have the probability <paramref name="tail"/>.</summary>
    public double Cvar(double[] values, double tail)
    {
        var (left, sum) = (tail, 0.0);
        foreach (var (value, weight) in values.Zip(Weights).Order())
        {
            var share = Math.Min(left, weight);
            (left, sum) = (left - share, sum + (share * value));
        }

        return sum / tail;
    }
}
