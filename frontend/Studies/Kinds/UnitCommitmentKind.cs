using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class UnitCommitmentKind() : StudyKind(Study.KindOneofCase.UnitCommitment, "Unit commitment")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, plan) = (study.UnitCommitment, result.UnitCommitment);
        if (!plan.HasExpectedCost)
        {
            var headline = plan.Report.Termination == Termination.Infeasible
                ? "No schedule meets the limits of this study."
                : "No schedule was found, although one may exist.";
            return new Summary(headline, [], [], plan.Report);
        }

        var tree = new TreeLayout(asked.Tree, asked.DemandMw.Count);
        var cost = tree.Leaves.Count == 1
            ? $"The schedule costs {Amount(plan.ExpectedCost)} over {Count(tree.PeriodCount, "period")}"
            : $"Following the schedule costs {Amount(plan.ExpectedCost)} on average, across {tree.Size}";
        return new Summary(
            $"{FirstDecision(asked, plan, tree.Root)} {cost}, and none is more than {Gap(plan)} cheaper.",
            Figures(asked, plan, tree),
            UnitCommitmentTables.Of(study, plan, tree),
            plan.Report);
    }

    // Rounded up, since it is a promise.
    private static string Gap(UnitCommitmentResult plan) =>
        $"{Math.Ceiling(Math.Max(0, (1e4 * plan.Gap) - 1e-4)) / 100}%";

    private static string FirstDecision(UnitCommitmentStudy study, UnitCommitmentResult plan, int root)
    {
        var states = study.Units.Zip(plan.Units, (unit, run) => (Was: unit.InitiallyOn, Is: run.On[root])).ToList();
        var starts = states.Count(state => state is (false, true));
        var stops = states.Count(state => state is (true, false));
        var change = (starts, stops) switch
        {
            (0, 0) => "",
            (_, 0) => $", starting {starts:N0}",
            (0, _) => $", stopping {stops:N0}",
            _ => $", starting {starts:N0} and stopping {stops:N0}",
        };
        var running = states.Count(state => state.Is);
        return $"Run {running:N0} of {Count(states.Count, "unit")} in the first period{change}.";
    }

    private static Figure[] Figures(UnitCommitmentStudy study, UnitCommitmentResult plan, TreeLayout tree)
    {
        var demand = tree.Mean(study.DemandMw).Sum();
        var paid = tree.Mean([.. study.DemandMw.Zip(plan.PricePerMwh, (mw, price) => mw * price)]).Sum();
        return
        [
            new(
                tree.Leaves.Count == 1 ? "Cost" : "Expected cost",
                Amount(plan.ExpectedCost),
                $"of which {Amount(plan.ExpectedStartCost)} for starts"),
            new("Proven gap", Gap(plan), $"no schedule costs less than {Amount(plan.LowerBound)}"),
            new("Demand", $"{Amount(demand * study.PeriodHours)} MWh", $"at most {Amount(study.DemandMw.Max())} MW"),
            new("Mean price", $"{Amount(demand > 0 ? paid / demand : 0)} per MWh", "weighted by demand"),
        ];
    }
}
