using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The augmented mixed inner-outer approximation (van Ackooij et al., 5.1.3.1). Each side keeps an inner margin, which
/// is enough for it to hold alone at the promised level, or only an outer one, which any such plan keeps. An inner one
/// earns a reward: what they cost on average. So the sides that are cheap to secure are secured.
/// </summary>
internal sealed class InnerOuter(ChanceModel model, RangeSide[] sides, Effort effort)
{
    private const string Name = "Mixed inner-outer approximation";

    private readonly (double Inner, double Outer)[] margins = Array.ConvertAll(sides, side => Margins(model, side));

    public ChancePlan Solve()
    {
        var outer = Solve(reward: 0);
        if (outer.Point is null)
        {
            return ChancePlan.Of(Name, model, outer);
        }

        List<MasterSolution> steps = [outer, Solve(reward: null)];
        var (fewest, most) = (SecuredBy(outer), SecuredBy(steps[^1].Point is null ? outer : steps[^1]));
        var chosen = outer;
        if (most > fewest)
        {
            steps.Add(Solve(reward: 0, leastSecured: most));
            chosen = steps[^1].Point is null ? steps[^2] : steps[^1];

            // At this reward both ends are worth the same, and the safer one stays unless a mix beats them.
            var reward = Math.Max(0, model.Cost(chosen.Point) - outer.Objective) / (most - fewest);
            steps.Add(Solve(reward));
            chosen = steps[^1].Point is not null && Net(steps[^1]) < Net(chosen) - (1e-6 * reward) ? steps[^1] : chosen;

            double Net(MasterSolution plan) => model.Cost(plan.Point) - (reward * SecuredBy(plan));
        }

        var isComplete = steps.TrueForAll(step => step.Status == MasterStatus.Optimal);
        return ChancePlan.Of(Name, model, chosen) with
        {
            Termination = isComplete ? Termination.Optimal : Termination.LimitReached,
            Bound = outer.Bound,
            Remark = $"It secures {SecuredBy(chosen)} of {sides.Count(side => side.IsRandom)} random limits, each "
                + "alone. The others may fail even at the means, so it estimates the cost and guarantees nothing.",
        };
    }

    /// <summary>Hoeffding's margins with every weight at its largest, and no wider than the ranges allow.</summary>
    private static (double Inner, double Outer) Margins(ChanceModel model, RangeSide side)
    {
        var (squares, rise, fall) = (0.0, 0.0, 0.0);
        foreach (var swing in side.Swings)
        {
            var (least, most) = swing.Weight.Reach(model.Bounds);
            squares += Math.Max(least * least, most * most);
            rise += Math.Max(least * swing.Worst(least), most * swing.Worst(most));
            fall -= Math.Min(least * swing.Worst(-least), most * swing.Worst(-most));
        }

        var promise = model.Promises[side.Promise].Reliability;
        return (Math.Min(rise, Margin(1 - promise)), Math.Min(fall, Margin(promise)));

        double Margin(double chance) => Math.Sqrt(-squares * Math.Log(chance) / 2);
    }

    private int SecuredBy(MasterSolution plan) => sides.Zip(margins).Count(pair =>
        pair.First.IsRandom && pair.First.Excess.At(plan.Point) <= -(1 - 1e-7) * pair.Second.Inner);

    /// <param name="reward">What a secured side is worth. Null secures as many as can be, at any cost.</param>
    /// <param name="leastSecured">How many must be secured.</param>
    private MasterSolution Solve(double? reward, int leastSecured = 0)
    {
        using var program = new OuterApproximation(model);
        var secured = new List<Term>();
        foreach (var (side, (inner, outer)) in sides.Zip(margins))
        {
            Term[] choice = side.IsRandom ? [new(program.AddBinary(), 1)] : [];
            var relaxed = side.Excess with { Constant = side.Excess.Constant - outer };
            program.AddNonPositive(relaxed, choice.Times(inner + outer));
            secured.AddRange(choice);
        }

        program.AddRow(Limits.AtLeast(leastSecured), [.. secured]);
        var costs = reward is null ? [] : model.Costs.Select((cost, j) => new Term(j, cost));
        program.Minimise([.. costs, .. secured.Times(-reward ?? -1)]);
        return program.Solve(effort);
    }
}
