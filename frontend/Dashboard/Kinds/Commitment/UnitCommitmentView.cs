using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Components.Parts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.Trees.V1;
using Plotly.Blazor.Traces.ScatterLib.LineLib;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class UnitCommitmentView : KindView
{
    public override Study.KindOneofCase Case => Study.KindOneofCase.UnitCommitment;

    public override string Name => "unit-commitment";

    public override Topic Topic => Topic.Plants;

    public override string Question => "Which units should run, and when?";

    public override string Answer =>
        "Give your thermal units, your storage plants and a demand, or a tree of demands. You get a schedule for "
        + "every scenario, its prices, and proof of how little any other could save.";

    public override IReadOnlyList<FormSection> Form => UnitCommitmentForm.Sections;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, plan) = (study.UnitCommitment, result.UnitCommitment);
        if (!plan.HasExpectedCost)
        {
            return [];
        }

        var tree = new TreeLayout(asked.Tree, asked.DemandMw.Count);
        var charts = new TreeCharts(study, asked.PeriodHours, tree);
        var scenario = new Custom(
            "scenario",
            "Dispatch and commitment",
            "Output is stacked from the most used unit up, and pumping is drawn below zero. Underneath, a bar shows "
                + "when a unit runs.",
            typeof(ScenarioExplorer))
        {
            IsWide = true,
            Parameters = { [nameof(ScenarioExplorer.Scenarios)] = new ScenarioCharts(study, plan, tree) },
        };
        return
        [
            new("The schedule", "", [scenario]),
            new(asked.Plants.Count > 0 ? "Prices and storage" : "Prices", charts.Help, [.. Fans(asked, plan, charts)]),
            new("The scenarios", "", tree.Leaves.Count == 1 ? [] : [Demand(asked, charts), charts.Shape()]),
            new("The proof", "", plan.Bounds.Count < 2 ? [] : [Bounds(plan)]),
        ];
    }

    private static IEnumerable<Chart> Fans(UnitCommitmentStudy study, UnitCommitmentResult plan, TreeCharts charts)
    {
        var hasReserve = plan.ReservePricePerMwh.Any(price => price > 0);
        yield return charts.Fan(
            "price",
            "Price of energy",
            $"The multiplier of demand, from {Amount(plan.PricePerMwh.Min())} to {Amount(plan.PricePerMwh.Max())}.",
            new Quantity("Price (per MWh)", plan.PricePerMwh, Ink.Contrast),
            isWide: !hasReserve);
        if (hasReserve)
        {
            yield return charts.Fan(
                "reserve-price",
                "Price of reserve",
                $"What holding one more MW for an hour would cost: at most {Amount(plan.ReservePricePerMwh.Max())}.",
                new Quantity("Price (per MWh)", plan.ReservePricePerMwh, Ink.Contrast));
        }

        if (study.Plants.Count > 0)
        {
            var capacity = study.Plants.Sum(plant => plant.CapacityMwh);
            var level = plan.Total(plan.Plants.Select(plant => plant.LevelMwh));
            yield return charts.Fan(
                "level",
                "Stored energy",
                $"In {Count(study.Plants.Count, "plant")} with room for {Amount(capacity)} MWh.",
                new Quantity("Level (MWh)", level, Ink.Plan) { Initial = study.Plants.Sum(plant => plant.InitialMwh) },
                isWide: true);
        }
    }

    private static Chart Demand(UnitCommitmentStudy study, TreeCharts charts) => charts.Fan(
        "demand",
        "Demand",
        $"From {Amount(study.DemandMw.Min())} to {Amount(study.DemandMw.Max())} MW.",
        new Quantity("Demand (MW)", study.DemandMw, Ink.Given));

    private static Chart Bounds(UnitCommitmentResult plan)
    {
        List<BoundStep> steps =
            [.. plan.Bounds, new(plan.Bounds[^1]) { Iteration = plan.Report.IterationCount }];
        var found = steps.FindAll(step => step.HasExpectedCost);
        var lower = Traces.Line("Lower bound", steps.Select(step => step.LowerBound), Ink.Contrast)
            .Along(steps.Select(step => step.Iteration));
        var better = found.DistinctBy(step => step.ExpectedCost).Append(found[^1]);
        var points = better.Select(step => (step.Iteration, step.ExpectedCost)).ToList();
        var cost = Traces.Points("Best schedule", points, Ink.Plan).Joined(Ink.Plan);
        lower.Line.Shape = cost.Line.Shape = ShapeEnum.Hv;

        // The first bounds can lie so low that the rest would be one line.
        var span = Math.Max(found[0].ExpectedCost - plan.LowerBound, 0.002 * plan.ExpectedCost);
        var up = Axes.Up("Expected cost", ",.6~r");
        var lowest = Math.Max(steps[0].LowerBound, plan.LowerBound - (4 * span));
        up.Range = [lowest - (span / 5), found[0].ExpectedCost + (span / 5)];
        return new Chart(
            "bounds",
            "The bounds closing",
            $"The best possible cost lies between {Amount(plan.LowerBound)} and {Amount(plan.ExpectedCost)}.",
            Axes.Counting("Iteration", plan.Report.IterationCount),
            up)
        {
            IsWide = true,
            Traces = [cost, lower],
        };
    }
}
