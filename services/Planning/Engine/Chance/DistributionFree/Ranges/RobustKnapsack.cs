using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Each side holds when any Γ of its quantities are at their worst and the others at their best (van Ackooij et al.,
/// 5.1.3.2). No weight changes its sign, so each quantity has one worst end.
/// </summary>
internal sealed class RobustKnapsack(ChanceModel model, RangeSide[] sides, Effort effort)
{
    /// <summary>
    /// For each budget Γ, a bound on the risk of a side. It can fail only if the quantities' ways from best to worst,
    /// each from 0 to 1, add up to more than Γ. For a convex function that sum is at its worst when it is a count B of
    /// independent events with the same means, so the risk is at most E(B - h)⁺ / (Γ - h) for every h below Γ.
    /// </summary>
    /// <param name="means">The mean of each quantity's way.</param>
    public static double[] RiskByBudget(double[] means)
    {
        var chances = new double[means.Length + 1];
        chances[0] = 1;
        foreach (var (j, mean) in means.Index())
        {
            for (var count = j + 1; count >= 0; count--)
            {
                chances[count] = (chances[count] * (1 - mean)) + (count > 0 ? chances[count - 1] * mean : 0);
            }
        }

        var (beyond, tail) = (new double[chances.Length], 0.0);
        for (var h = means.Length - 1; h >= 0; h--)
        {
            tail += chances[h + 1];
            beyond[h] = beyond[h + 1] + tail;
        }

        return [.. Enumerable.Range(0, means.Length).Select(Risk), 0];

        double Risk(int budget) => beyond.Take(budget).Select((sum, h) => sum / (budget - h)).Append(1).Min();
    }

    public ChancePlan Solve()
    {
        using var program = new OuterApproximation(model);
        var shares = RangeSide.Split(sides, side => side.Promise, k => 1 - model.Promises[k].Reliability);
        var (risks, budgets) = (new double[model.Promises.Length], new SortedSet<int>());
        foreach (var (side, share) in sides.Zip(shares))
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            var signs = Array.ConvertAll(side.Swings, swing => swing.Weight.Reach(model.Bounds).Upper > 0 ? 1 : -1);
            var bounds = RiskByBudget([.. side.Swings.Zip(signs, (swing, sign) => Math.Abs(swing.Worst(-sign)))]);
            var budget = model.Options.HasBudget
                ? Math.Min(model.Options.Budget, side.Swings.Length)
                : Array.FindIndex(bounds, bound => bound <= share);
            Protect(program, side, signs, budget);
            risks[side.Promise] += bounds[budget];
            budgets.UnionWith(side.IsRandom ? [budget] : []);
        }

        var solution = program.Solve(effort);
        var isGuaranteed = model.Promises.Zip(risks).All(pair => pair.Second <= 1 - pair.First.Reliability + 1e-12);
        var used = budgets.Count > 1 ? $"{budgets.Min} to {budgets.Max}" : $"{budgets.Max}";
        return ChancePlan.Of("Robust knapsack", model, solution) with
        {
            GuaranteesReliability = isGuaranteed,
            Remark = $"With a budget of {used}, the risk is at most {100 * Math.Min(1, risks.Max()):0.####}%. "
                + RangeKnowledge.ProvenGap(solution),
            Warnings = isGuaranteed ? [] : ["options.budget is too small to guarantee the reliability."],
        };
    }

    // The sum of the Γ largest weights is the least Γt + Σ s[j] with s[j] ≥ |w[j]| - t (Bertsimas and Sim 2004).
    private static void Protect(OuterApproximation program, RangeSide side, int[] signs, int budget)
    {
        var threshold = program.AddVariable(Limits.AtLeast(0));
        var (constant, terms) = (side.Excess.Constant, new List<Term>(side.Excess.Terms) { new(threshold, budget) });
        foreach (var (swing, sign) in side.Swings.Zip(signs))
        {
            var above = program.AddVariable(Limits.AtLeast(0));
            program.AddNonPositive(swing.Weight.Times(sign), new Term(threshold, -1), new Term(above, -1));
            var atBest = swing.Weight.Times(swing.Worst(-sign));
            constant += atBest.Constant;
            terms.AddRange([.. atBest.Terms, new(above, 1)]);
        }

        program.AddNonPositive(new Affine(constant, terms.Merged()));
    }
}
