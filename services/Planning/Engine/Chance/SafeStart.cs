using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Runs a search from the plan of a safe method, and returns that plan unless the search beats it.</summary>
internal sealed class SafeStart(ChanceModel model, IKnowledge knowledge, ChancePlan safe)
{
    private double SafeCost => model.Cost(safe.Values);

    public async Task<ChancePlan> SolveAsync(ChanceMethod method, Effort effort)
    {
        ChancePlan found;
        try
        {
            effort.Step(method == ChanceMethod.MaxReliability ? double.PositiveInfinity : SafeCost);
            found = await knowledge.SolveAsync(method, safe.Values, effort);
        }
        catch (SolverException failure)
        {
            found = new ChancePlan(safe.Method, Termination.LimitReached) { Warnings = [failure.Message] };
        }

        return method == ChanceMethod.MaxReliability ? await SaferAsync(found, effort.Cancellation) : Cheaper(found);
    }

    private ChancePlan Cheaper(ChancePlan found)
    {
        var cost = found.Values is null ? double.PositiveInfinity : model.Cost(found.Values);
        if (cost < SafeCost || (cost == SafeCost && found.Termination != Termination.LimitReached))
        {
            return found;
        }

        // Where the safe method is exact or nearly so, a search that has converged can be dearer by its tolerance.
        var gap = model.Options.RelativeGap;
        var bound = double.IsFinite(found.Bound) ? found.Bound : double.NegativeInfinity;
        var termination = ChanceModel.Gap(SafeCost, bound) <= gap ? Termination.Optimal
            : ChanceModel.Gap(cost, SafeCost) <= gap ? found.Termination
            : Termination.LimitReached;
        return InPlaceOf(found, termination) with
        {
            Bound = bound,
            History = found.History.Count == 0 ? [] : [.. found.History, (SafeCost, Math.Min(SafeCost, bound))],
        };
    }

    private async Task<ChancePlan> SaferAsync(ChancePlan found, CancellationToken cancellation)
    {
        var isOptimal = found is { Termination: Termination.Optimal, GuaranteesReliability: true };
        var isDearer = found.Values is not null && model.Cost(found.Values) > SafeCost;
        if (isOptimal && !isDearer)
        {
            return found;
        }

        var measured = await knowledge.MeasureAsync(safe.Values!, cancellation);
        double[] reached =
            [.. model.Promises.Select((promise, k) => Math.Max(promise.Reliability, measured?[k].AtLeast ?? 0))];

        // The search chooses its binaries without regard to cost, so a tie in reliability goes to the cheaper plan.
        var isBetter = found is { Values: not null, GuaranteesReliability: true, Reachable: { } own }
            && !own.Zip(reached).All(pair => isDearer ? pair.First <= pair.Second : pair.First < pair.Second);
        var isConverged = isOptimal || found.Termination == Termination.LocallyOptimal;
        var termination = isConverged ? found.Termination : Termination.LimitReached;
        return isBetter ? found : InPlaceOf(found, termination) with { Reliabilities = measured, Reachable = reached };
    }

    private ChancePlan InPlaceOf(ChancePlan found, Termination termination)
    {
        var warnings = safe.Warnings.Count > 0 ? safe.Warnings : found.Warnings;
        return new ChancePlan(found.Method, termination, safe.Values)
        {
            GuaranteesReliability = true,
            Remark = termination == found.Termination && found.Values is not null ? found.Remark : "",
            Warnings = termination == Termination.LimitReached
                ? [.. warnings, $"The search found no better plan than its start, which is that of: {safe.Method}."]
                : warnings,
        };
    }
}
