using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Of the plans that a Gaussian method finds equally good, looks for the one with the least waste.</summary>
internal sealed class WasteReduction(ChanceModel model, GaussianQuantities quantities, Gauge gauge, Effort effort)
{
    // The linear programs have at least this long, so that they also serve a search that has used up its time.
    private const double OvertimeSeconds = 30;

    // The plans of one cost can be a sliver, which only many steps and vast samples resolve. So the search for less
    // waste is about as long as an ordinary one for the cost, and ignores a hundredth of a deviation.
    private static readonly StepLimits Brief = new(MaxStepCount: 25, LeastRoom: 0.01);

    private Effort Overtime => new(Math.Max(OvertimeSeconds, effort.SecondsLeft), (_, _) => { }, effort.Cancellation);

    public async Task<ChancePlan> ApplyAsync(ChanceMethod method, ChancePlan plan)
    {
        try
        {
            if (method is not (ChanceMethod.Hyperplanes or ChanceMethod.Sqp or ChanceMethod.MaxReliability))
            {
                var margins = method == ChanceMethod.ExpectedValue
                    ? null
                    : Margins.Of(method, model, quantities, effort.Cancellation);
                return plan with { Values = TieBreak.LeastWaste(model, quantities, plan.Values!, margins, Overtime) };
            }

            var maySpend = method != ChanceMethod.MaxReliability;
            plan = await WithinRiskAsync(plan, maySpend);
            return maySpend && model.HasWaste(plan.Values!) && !effort.IsSpent ? await SearchAsync(plan) : plan;
        }
        catch (SolverException failure)
        {
            var warning = $"An equally good plan may waste less. The search for it failed: {failure.Message}";
            return plan with { Warnings = [.. plan.Warnings, warning] };
        }
    }

    /// <summary>
    /// Lets every limit come as near as a small share of the spare reliability allows. By the union bound, the plan
    /// loses at most the sum of those shares.
    /// </summary>
    private async Task<ChancePlan> WithinRiskAsync(ChancePlan plan, bool maySpend)
    {
        var known = plan.Reliabilities?.Select(reliability => reliability.AtLeast).ToArray()
            ?? Array.ConvertAll(model.Promises, promise => promise.Reliability);
        double[] spent = [.. model.Promises.Zip(known, (promise, atLeast) =>
            maySpend ? Math.Max(0, atLeast - promise.Reliability) / 2 : 0)];
        double[] margins = [.. model.Promises.Zip(spent, (promise, risk) =>
            Math.Min(Probit.Riskless, -Probit.Of(risk / Math.Max(1, promise.RandomSideCount))))];
        var tidied = TieBreak.LeastWaste(model, quantities, plan.Values!, margins, Overtime);
        var readings = await gauge.MeasureAsync(tidied, k => Accuracy.Reported(Margins.Individual(model.Promises[k])));
        return plan with
        {
            Values = tidied,
            Reliabilities = [.. readings.Select((reading, k) => reading.Reliability.Above(known[k] - spent[k]))],
        };
    }

    /// <summary>The chance-constrained problem of the least waste at the plan's cost.</summary>
    private async Task<ChancePlan> SearchAsync(ChancePlan plan)
    {
        var values = plan.Values!;
        var waste = new double[model.VariableCount];
        Array.ForEach(model.Waste, term => waste[term.Variable] = term.Coefficient);
        var tied = model.WithBinariesOf(values) with
        {
            Costs = waste,
            Rows = [.. model.Rows, model.NoDearerThan(values)],
        };
        var lifted = new LiftedModel(tied, quantities, effort.Cancellation);
        using var hyperplanes = new HyperplaneMethod(lifted, gauge, effort.WithoutCosts(), Brief);
        var found = await hyperplanes.CheapestAsync(values);
        return found.Values is { } least && tied.Cost(least) < tied.Cost(values)
            ? plan with { Values = least, Reliabilities = found.Reliabilities }
            : plan;
    }
}
