using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class PumpedStorageKind() : StudyKind(Study.KindOneofCase.PumpedStorage, "Pumped storage")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, plan) = (study.PumpedStorage, result.PumpedStorage);
        if (plan.Report.Infeasibility is { } end)
        {
            var headline = $"The reservoir cannot end at {Amount(end.Required)} MWh. "
                + $"The nearest that it can reach is {Amount(end.Reachable)} MWh.";
            return new Summary(headline, [], [], plan.Report);
        }

        var tree = new TreeLayout(asked.Tree, asked.PricePerMwh.Count);
        var earnings = tree.Leaves.Count == 1
            ? $"The schedule earns {Amount(plan.ExpectedProfit)} over {Count(tree.PeriodCount, "period")}."
            : $"Following the schedule earns {Amount(plan.ExpectedProfit)} on average, across {tree.Size}"
                + $"{Spread(asked, plan, tree)}.";
        return new Summary(
            $"{Action(plan.FirstDecision)} in the first period, at a price of {Amount(asked.PricePerMwh[tree.Root])}. "
                + earnings,
            [.. Figures(asked, plan, tree)],
            plan.LevelMwh.Count == 0 ? [] : [.. Tables(study, plan, tree)],
            plan.Report);
    }

    private static string Action(StorageDecision first) => (first.GenerationMw, first.PumpingMw) switch
    {
        (0, 0) => "Stand still",
        (0, var pumping) => $"Pump {Amount(pumping)} MW",
        (var generation, 0) => $"Generate {Amount(generation)} MW",
        var (generation, pumping) => $"Pump {Amount(pumping)} MW and generate {Amount(generation)} MW",
    };

    private static IEnumerable<Figure> Figures(PumpedStorageStudy study, PumpedStorageResult plan, TreeLayout tree)
    {
        var isCertain = tree.Leaves.Count == 1;
        var worth = plan.FirstDecision.MarginalValuePerMwh;
        yield return new(
            isCertain ? "Profit" : "Expected profit", Amount(plan.ExpectedProfit), "in the unit of the prices");
        yield return new(
            "Stored energy is worth",
            $"{Amount(worth)} per MWh",
            $"in the first period: generate above that price, and pump below {Amount(worth * study.Plant.Efficiency)}");
        yield return new(
            "Level after the first period",
            $"{Amount(plan.FirstDecision.LevelMwh)} MWh",
            $"from {Amount(study.Plant.InitialMwh)}, of {Amount(study.Plant.CapacityMwh)} MWh");
        if (!isCertain)
        {
            yield return new(
                "Value of perfect information",
                Amount(plan.ValueOfPerfectInformation),
                "what knowing the scenario from the start would add");
        }
    }

    private static string Spread(PumpedStorageStudy study, PumpedStorageResult plan, TreeLayout tree)
    {
        if (plan.LevelMwh.Count == 0)
        {
            return "";
        }

        var profits = tree.Accumulate(node =>
            study.PeriodHours * study.PricePerMwh[node] * (plan.GenerationMw[node] - plan.PumpingMw[node]));
        var range = tree.Quantiles(tree.Leaves, profits, 0.1, 0.9);
        return $", and from {Amount(range[0])} to {Amount(range[1])} with a chance of at least 80%";
    }

    private static IEnumerable<Table> Tables(Study study, PumpedStorageResult plan, TreeLayout tree)
    {
        var asked = study.PumpedStorage;
        (string Name, string Heading, IReadOnlyList<double> Values)[] lists =
        [
            ("price_per_mwh", "Price (per MWh)", asked.PricePerMwh),
            ("generation_mw", "Generation (MW)", plan.GenerationMw),
            ("pumping_mw", "Pumping (MW)", plan.PumpingMw),
            ("level_mwh", "Level (MWh)", plan.LevelMwh),
            ("marginal_value_per_mwh", "Marginal value (per MWh)", plan.MarginalValuePerMwh),
        ];
        yield return new Table("schedule", tree.Leaves.Count == 1 ? "Schedule" : "Schedule at each node",
        [
            .. TreeColumns.Nodes(study, asked.PeriodHours, tree),
            .. lists.Select(list => TreeColumns.Values(list.Name, list.Heading, list.Values)),
        ]);
        if (tree.Leaves.Count > 1)
        {
            yield return new Table("expected", "Expected in each period",
            [
                new Timeline(study, asked.PeriodHours, tree.PeriodCount).StartColumn(),
                .. lists.Select(list => TreeColumns.Values(list.Name, list.Heading, tree.Mean(list.Values))),
            ]);
        }
    }
}
