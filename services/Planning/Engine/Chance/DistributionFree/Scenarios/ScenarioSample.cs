using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The scenarios that can happen, and the model's rows in them.</summary>
internal sealed class ScenarioSample
{
    /// <summary>A side whose relative excess is at most this holds.</summary>
    public const double Rounding = 1e-7;

    private readonly ChanceModel model;

    public ScenarioSample(ChanceModel model)
    {
        this.model = model;
        Scenarios = [.. model.Study.Uncertainty.Scenarios.Scenarios.Where(scenario => Weight(scenario) > 0)];
        IsEven = Scenarios.All(scenario => Weight(scenario) == Weight(Scenarios[0]));
        var mean = Scenarios.Average(Weight);
        Weights = Array.ConvertAll(Scenarios, scenario => IsEven ? 1 : Weight(scenario) / mean);

        static double Weight(DataScenario scenario) => scenario.HasProbability ? scenario.Probability : 1;
    }

    public DataScenario[] Scenarios { get; }

    public int Count => Scenarios.Length;

    /// <summary>Whether all are equally likely.</summary>
    public bool IsEven { get; }

    /// <summary>They add up to <see cref="Count"/>, so that equal ones are whole numbers.</summary>
    public double[] Weights { get; }

    /// <summary>Those of each promise. They are written out when first needed, after the check of their size.</summary>
    public ScenarioSide[][] Sides => field ??= Array.ConvertAll(model.Promises, promise => promise.Rows
        .SelectMany(row => row.Sides().Select(side => new ScenarioSide(row, side.Sign, side.Limit, Scenarios)))
        .ToArray());

    /// <summary>The weight that may fail at a risk. One scenario always holds.</summary>
    public double Allowance(double risk)
    {
        var weight = Math.Min((risk * Count) + 1e-9, Count - Math.Max(1e-6, Weights.Min() / 2));
        return IsEven ? Math.Floor(weight) : weight;
    }

    /// <summary>The first value, in the given order, at which the weight so far is more than may fail.</summary>
    public double Quantile(IEnumerable<(int Scenario, double Value)> ordered, double allowance)
    {
        var weight = 0.0;
        return ordered.First(entry => (weight += Weights[entry.Scenario]) > allowance).Value;
    }

    /// <summary>In each scenario, the greatest relative excess of a promise's sides.</summary>
    public double[] Excesses(int promise, double[] plan)
    {
        var worst = Array.ConvertAll(Weights, _ => double.NegativeInfinity);
        foreach (var side in Sides[promise])
        {
            // A row without random terms is no sign that the plan leans on a scenario.
            foreach (var (s, excess) in side.Excesses(plan).Index())
            {
                worst[s] = side.Row.RandomTerms.Length > 0 || excess > Rounding ? Math.Max(worst[s], excess) : worst[s];
            }
        }

        return worst;
    }

    /// <summary>For each promise, the probability of the scenarios in which a plan keeps it.</summary>
    public double[] Reliabilities(double[] plan) =>
    [
        .. model.Promises.Select((_, k) => Math.Max(
            0, Count - Excesses(k, plan).Zip(Weights).Sum(pair => pair.First > Rounding ? pair.Second : 0)) / Count),
    ];
}
