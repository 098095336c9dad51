using EnergyMesh.Contracts;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.Chance;

internal static class StudyExtensions
{
    public static Limits Bounds(this DecisionVariable variable) => new(
        variable.Lower, variable.HasUpper ? variable.Upper : variable.Binary ? 1 : double.PositiveInfinity);

    public static Limits Bounds(this LinearRow row) => new(
        row.HasLower ? row.Lower : double.NegativeInfinity, row.HasUpper ? row.Upper : double.PositiveInfinity);

    public static double Factor(this LinearTerm term) => term.HasCoefficient ? term.Coefficient : 1;

    public static double Deviation(this GaussianDistribution gaussian, int quantity) => gaussian switch
    {
        { Dense: { } dense } => Math.Sqrt(dense.Values[(quantity * gaussian.Mean.Count) + quantity]),
        { Markov: { } chain } => chain.StandardDeviations[quantity],
        _ => gaussian.Autoregressive.StandardDeviation,
    };

    /// <summary>For a layer in which nothing is random. A study needs a quantity, so this has one for no row.</summary>
    public static Uncertainty NoUncertainty() => new()
    {
        Names = { "unused" },
        Gaussian = new() { Mean = { 0 }, Dense = new() { Values = { 1 } } },
    };

    /// <summary>About how far from 0 each random quantity gets.</summary>
    public static double[] Sizes(this Uncertainty uncertainty) =>
    [
        .. uncertainty.Names.Select((_, i) => uncertainty switch
        {
            { Gaussian: { } gaussian } => Math.Abs(gaussian.Mean[i]) + gaussian.Deviation(i),
            { Ranges: { } ranges } => Math.Max(Math.Abs(ranges.Min[i]), Math.Abs(ranges.Max[i])),
            _ => uncertainty.Scenarios.Scenarios.Average(scenario => Math.Abs(scenario.Values[i])),
        }),
    ];

    /// <summary>Adds up the terms of each variable, and leaves out those that come to 0.</summary>
    public static Term[] Merged(this IEnumerable<Term> terms) =>
    [
        .. terms.AggregateBy(term => term.Variable, 0.0, (sum, term) => sum + term.Coefficient)
            .Where(sum => sum.Value != 0)
            .Select(sum => new Term(sum.Key, sum.Value)),
    ];

    public static Term[] Times(this IEnumerable<Term> terms, double factor) =>
        [.. terms.Select(term => term with { Coefficient = factor * term.Coefficient })];

    /// <summary>The sum of the terms of each of some variables.</summary>
    public static double[] Over(this IEnumerable<Term> terms, int[] variables)
    {
        var sums = terms.Merged().ToDictionary(term => term.Variable, term => term.Coefficient);
        return Array.ConvertAll(variables, sums.GetValueOrDefault);
    }

    /// <summary>Moves both limits inwards.</summary>
    public static Limits Narrowed(this Limits limits, double by) => new(limits.Lower + by, limits.Upper - by);

    /// <summary>The name as it is written in a study file.</summary>
    public static string JsonName(this ChanceMethod method) =>
        ChanceConstrainedReflection.Descriptor.EnumTypes.Single(type => type.Name == nameof(ChanceMethod))
            .FindValueByNumber((int)method)?.Name ?? $"{(int)method}";

    /// <summary>A row or constraint in a sentence: by its name, or by its path if it has none.</summary>
    public static string Label(string name, string path) => name == "" ? path : $"\"{Violations.Excerpt(name)}\"";
}
