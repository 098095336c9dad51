using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;
using static EnergyMesh.Studies.TreeColumns;

namespace EnergyMesh.Studies;

/// <summary>The tables of a commitment, and the names and sums that its charts share with them.</summary>
public static class UnitCommitmentTables
{
    public static string UnitName(this UnitCommitmentStudy study, int index) =>
        study.Units[index].Name is { Length: > 0 } name ? name : $"Unit {index + 1}";

    public static string PlantName(this UnitCommitmentStudy study, int index) =>
        study.Plants[index].Name is { Length: > 0 } name ? name : $"Plant {index + 1}";

    /// <summary>The sum at each node of one list of each unit or plant.</summary>
    public static double[] Total(this UnitCommitmentResult plan, IEnumerable<IReadOnlyList<double>> lists)
    {
        var total = new double[plan.PricePerMwh.Count];
        foreach (var list in lists)
        {
            for (var node = 0; node < total.Length; node++)
            {
                total[node] += list[node];
            }
        }

        return total;
    }

    internal static List<Table> Of(Study study, UnitCommitmentResult plan, TreeLayout tree) =>
    [
        Units(study.UnitCommitment, plan, tree),
        Balance(study, plan, tree),
        .. new[] { Dispatch(study, plan, tree), Storage(study, plan, tree), EndStates(study.UnitCommitment, plan) }
            .Where(table => table.RowCount > 0),
    ];

    private static Table Units(UnitCommitmentStudy study, UnitCommitmentResult plan, TreeLayout tree)
    {
        var hours = study.PeriodHours;
        return new Table("units", tree.Leaves.Count == 1 ? "Units" : "Units, on average",
        [
            Column.Texts("unit", "Unit", study.Units.Select((_, index) => study.UnitName(index))),
            Values("first_output_mw", "First output (MW)", plan.Units.Select(unit => unit.OutputMw[tree.Root])),
            Values("hours_on", "Hours on", Expected((i, node) => plan.Units[i].On[node] ? hours : 0)),
            Values("starts", "Starts", Expected((i, node) => plan.Units[i].On[node] && !WasOn(i, node) ? 1 : 0)),
            Values("energy_mwh", "Energy (MWh)", Expected((i, node) => hours * plan.Units[i].OutputMw[node])),
        ]);

        bool WasOn(int i, int node) =>
            node == tree.Root ? study.Units[i].InitiallyOn : plan.Units[i].On[tree.Parent[node]];

        IEnumerable<double> Expected(Func<int, int, double> amount) =>
            plan.Units.Select((_, i) => tree.Probability.Select((chance, node) => chance * amount(i, node)).Sum());
    }

    private static Table Balance(Study study, UnitCommitmentResult plan, TreeLayout tree)
    {
        var asked = study.UnitCommitment;
        var storage = plan.Total(plan.Plants.Select(plant => plant.GenerationMw))
            .Zip(plan.Total(plan.Plants.Select(plant => plant.PumpingMw)), (given, taken) => given - taken);
        Column?[] columns =
        [
            .. Nodes(study, asked.PeriodHours, tree),
            Values("demand_mw", "Demand (MW)", asked.DemandMw),
            Values("thermal_mw", "Thermal (MW)", plan.Total(plan.Units.Select(unit => unit.OutputMw))),
            asked.Plants.Count > 0 ? Values("storage_mw", "Storage (MW)", storage) : null,
            asked.RenewableMw.Count > 0 ? Values("renewable_mw", "Renewable (MW)", plan.RenewableMw) : null,
            Values("reserve_mw", "Reserve (MW)", plan.Total(plan.Units.Select(unit => unit.ReserveMw))),
            Values("price_per_mwh", "Price (per MWh)", plan.PricePerMwh),
            Values("reserve_price_per_mwh", "Reserve price (per MWh)", plan.ReservePricePerMwh),
        ];
        return new Table("balance", "Balance and prices", [.. columns.OfType<Column>()]);
    }

    private static Table Dispatch(Study study, UnitCommitmentResult plan, TreeLayout tree)
    {
        var rows = Pairs(tree, plan.Units.Count).Where(row => plan.Units[row.Index].On[row.Node]).ToList();
        return new Table("dispatch", "Running units",
        [
            .. Places(study, tree, rows),
            Column.Texts("unit", "Unit", rows.Select(row => study.UnitCommitment.UnitName(row.Index))),
            Values("output_mw", "Output (MW)", rows.Select(row => plan.Units[row.Index].OutputMw[row.Node])),
            Values("reserve_mw", "Reserve (MW)", rows.Select(row => plan.Units[row.Index].ReserveMw[row.Node])),
        ]);
    }

    private static Table Storage(Study study, UnitCommitmentResult plan, TreeLayout tree)
    {
        var (rows, plants) = (Pairs(tree, plan.Plants.Count).ToList(), plan.Plants);
        return new Table("storage", "Storage plants",
        [
            .. Places(study, tree, rows),
            Column.Texts("plant", "Plant", rows.Select(row => study.UnitCommitment.PlantName(row.Index))),
            Values("generation_mw", "Generation (MW)", rows.Select(row => plants[row.Index].GenerationMw[row.Node])),
            Values("pumping_mw", "Pumping (MW)", rows.Select(row => plants[row.Index].PumpingMw[row.Node])),
            Values("level_mwh", "Level (MWh)", rows.Select(row => plants[row.Index].LevelMwh[row.Node])),
        ]);
    }

    private static Table EndStates(UnitCommitmentStudy study, UnitCommitmentResult plan)
    {
        var rows = plan.EndStates
            .SelectMany(end => end.Units.Select((state, index) => (end.Node, Index: index, State: state))).ToList();
        Column?[] columns =
        [
            plan.EndStates.Count > 1
                ? Column.Numbers("node", "Node", rows.Select(row => (double)row.Node), node => $"{node}")
                : null,
            Column.Texts("unit", "Unit", rows.Select(row => study.UnitName(row.Index))),
            Column.Texts("initially_on", "Running", rows.Select(row => row.State.InitiallyOn ? "true" : "false")),
            Column.Numbers(
                "initial_hours",
                "Time in that state (h)",
                rows.Select(row => row.State.HasInitialHours ? row.State.InitialHours : (double?)null),
                hours => $"{hours:0.##}"),
            Values("initial_mw", "Output (MW)", rows.Select(row => row.State.InitialMw)),
        ];
        return new Table("end-state", "End state of the units", [.. columns.OfType<Column>()]);
    }

    private static IEnumerable<(int Node, int Index)> Pairs(TreeLayout tree, int count) =>
        from node in Enumerable.Range(0, tree.NodeCount) from index in Enumerable.Range(0, count) select (node, index);

    private static IEnumerable<Column> Places(Study study, TreeLayout tree, List<(int Node, int Index)> rows)
    {
        if (tree.Leaves.Count > 1)
        {
            yield return Column.Numbers("node", "Node", rows.Select(row => (double)row.Node), node => $"{node}");
        }

        var timeline = new Timeline(study, study.UnitCommitment.PeriodHours, tree.PeriodCount);
        var periods = rows.Select(row => tree.Period[row.Node]);
        yield return timeline.HasClock
            ? Column.Times("start", "Start", periods.Select(period => timeline.TimeAt(period)!.Value))
            : Column.Numbers("start_hour", "Start (h)", periods.Select(timeline.HoursAt), hours => $"{hours:0.##}");
    }
}
