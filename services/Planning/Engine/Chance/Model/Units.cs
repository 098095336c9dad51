using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// What a 1 in the model is in the study. The solvers' tolerances are absolute, so watts, or costs in billions, would
/// lead them to wrong optima. Each unit is a power of two, which changes no digit, and is 1 for ordinary numbers.
/// </summary>
/// <param name="Variables">For each variable. A binary has 1.</param>
/// <param name="Rows">For each certain row.</param>
/// <param name="Cost">For the objective.</param>
internal sealed record Units(double[] Variables, double[] Rows, double Cost)
{
    private const int MostOrdinaryExponent = 10;

    /// <summary>A model that is in its study's units, in those that bring its numbers between 1 and 2,048.</summary>
    public static ChanceModel Rescale(ChanceModel model, ModelHints hints)
    {
        var sizes = new Magnitudes(model, hints.TypicalSize);
        double[] variables = [.. model.Costs.Select((_, j) => For(sizes.Of(j)))];
        var rows = Array.ConvertAll(model.Rows, row => new ChanceRow(row.Limits, row.Terms, []));
        double[] costs = [.. model.Costs.Zip(variables, (cost, unit) => cost * unit)];
        var ordered = costs.Select(Math.Abs).Where(cost => cost > 1e-100).Order().DefaultIfEmpty(1).ToList();
        var units = new Units(variables, [.. rows.Select(sizes.Of).Select(For)], For(ordered[ordered.Count / 2]));
        return model with
        {
            Units = units,
            Costs = [.. costs.Select(cost => cost / units.Cost)],
            Bounds = [.. model.Bounds.Zip(variables, Divide)],
            Rows = [.. rows.Zip(units.Rows, units.Convert).Select(row => new CertainRow(row.Limits, row.Terms))],
            Promises = Array.ConvertAll(model.Promises, promise => promise with
            {
                Rows = Array.ConvertAll(promise.Rows, ConvertRandom),
            }),
            Waste = [.. hints.Waste.Select(j => new Term(j, variables[j] / For(hints.TypicalSize)))],
        };

        ChanceRow ConvertRandom(ChanceRow row)
        {
            var size = sizes.Of(row);
            return units.Convert(row, For(size)) with { Size = size / For(size) };
        }
    }

    /// <summary>The model's variables in the study's units.</summary>
    public double[] Restore(double[] values) => [.. values.Zip(Variables, (value, unit) => value * unit)];

    private static double For(double size) =>
        Math.ScaleB(1, Math.ILogB(size) - Math.Clamp(Math.ILogB(size), 0, MostOrdinaryExponent));

    private static Limits Divide(Limits limits, double unit) => new(limits.Lower / unit, limits.Upper / unit);

    private ChanceRow Convert(ChanceRow row, double unit) => new(
        Divide(row.Limits, unit),
        Array.ConvertAll(row.Terms, term => term with { Coefficient = term.Coefficient * Per(term.Variable, unit) }),
        Array.ConvertAll(
            row.RandomTerms, term => term with { Coefficient = term.Coefficient * Per(term.Variable, unit) }));

    private double Per(int? variable, double rowUnit) => (variable is { } j ? Variables[j] : 1) / rowUnit;
}
