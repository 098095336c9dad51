using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.DistributionFree;

/// <summary>Models small enough to enumerate, with variables x0, x1 and so on, and quantities q0, q1.</summary>
internal static class SmallModels
{
    public static ChanceConstrainedStudy Study(
        IEnumerable<DecisionVariable> variables,
        double reliability,
        IEnumerable<LinearRow> rows,
        Uncertainty uncertainty)
    {
        var count = uncertainty.Ranges?.Mean.Count ?? uncertainty.Scenarios.Scenarios[0].Values.Count;
        uncertainty.Names.Add(Enumerable.Range(0, count).Select(i => $"q{i}"));
        return new ChanceConstrainedStudy
        {
            Variables = { variables.Select((variable, j) => new DecisionVariable(variable) { Name = $"x{j}" }) },
            ChanceConstraints = { new ChanceConstraint { Reliability = reliability, Rows = { rows } } },
            Uncertainty = uncertainty,
            Options = new ChanceOptions { RelativeGap = 1e-6, SimulationCount = 2000 },
        };
    }

    public static LinearTerm Term(double coefficient, int? x = null, int? q = null) =>
        new() { Coefficient = coefficient, Variable = x is null ? "" : $"x{x}", Random = q is null ? "" : $"q{q}" };

    public static LinearRow AtLeast(double lower, params IEnumerable<LinearTerm> terms) =>
        new() { Lower = lower, Terms = { terms } };

    public static Uncertainty Sample(IEnumerable<double[]> outcomes) =>
        new() { Scenarios = new() { Scenarios = { outcomes.Select(q => new DataScenario { Values = { q } }) } } };

    public static Uncertainty Ranges(params IEnumerable<(double Min, double Mean, double Max)> quantities)
    {
        var all = quantities.ToList();
        return new Uncertainty
        {
            Ranges = new()
            {
                Min = { all.Select(one => one.Min) },
                Mean = { all.Select(one => one.Mean) },
                Max = { all.Select(one => one.Max) },
            },
        };
    }

    public static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    public static double Sum(this LinearRow row, IReadOnlyList<double> x, IReadOnlyList<double> q) =>
        row.Terms.Sum(term => term.Coefficient
            * (term.Variable == "" ? 1 : x[int.Parse(term.Variable.AsSpan(1))])
            * (term.Random == "" ? 1 : q[int.Parse(term.Random.AsSpan(1))]));

    public static bool Holds(this LinearRow row, IReadOnlyList<double> x, IReadOnlyList<double> q) =>
        row.Sum(x, q) is var sum
        && !(row.HasLower && sum < row.Lower - 1e-7) && !(row.HasUpper && sum > row.Upper + 1e-7);

    public static double Cost(this ChanceConstrainedStudy study, IEnumerable<double> x) =>
        study.Variables.Zip(x, (variable, value) => variable.Cost * value).Sum();

    public static IEnumerable<double[]> Bits(int count) => Enumerable.Range(0, 1 << count)
        .Select(bits => Enumerable.Range(0, count).Select(j => (double)((bits >> j) & 1)).ToArray());

    /// <summary>The outcome has the least cost of the plans, or is infeasible if there are none.</summary>
    public static void AssertCheapest(ChanceConstrainedStudy study, IEnumerable<double[]> plans, MethodOutcome outcome)
    {
        var least = plans.Min(plan => (double?)study.Cost(plan));
        Assert.Equal(least is null ? Termination.Infeasible : Termination.Optimal, outcome.Termination);
        Assert.Equal(least ?? 0, outcome.Objective, 1e-4);
    }
}
