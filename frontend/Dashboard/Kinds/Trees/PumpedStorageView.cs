using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.Trees.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class PumpedStorageView : KindView
{
    private const string Root = "pumpedStorage";

    public override Study.KindOneofCase Case => Study.KindOneofCase.PumpedStorage;

    public override string Name => "pumped-storage";

    public override Topic Topic => Topic.Plants;

    public override string Question => "When should I pump, and when generate?";

    public override string Answer =>
        "Give a storage plant and a column of prices, or a tree of them. You get what to do now and in every "
        + "scenario, what it earns, and what the stored energy is worth.";

    public override IReadOnlyList<FormSection> Form { get; } =
    [
        new("Prices", "Paste a column or a row from a spreadsheet.",
        [
            new SeriesField($"{Root}.pricePerMwh", "Price", "One for each period, or each node of the tree.")
                { Unit = "per MWh", SetsLength = true },
            new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
            new TimeZoneField(),
            new StartField(),
            new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
        ]),
        new("Plant", "The reservoir is measured in the energy that it can generate.", TreeForm.Plant($"{Root}.plant")),
        TreeForm.Section(Root),
        new("Solver", "Every method finds the same optimum.",
        [
            new EnumField($"{Root}.method", "Method", "The backward pass is the fastest.")
            {
                Options =
                [
                    (nameof(StorageMethod.Unspecified), "Automatic"),
                    (nameof(StorageMethod.BackwardPass), "Backward pass"),
                    (nameof(StorageMethod.Descent), "Descent over subtrees"),
                    (nameof(StorageMethod.ExtensiveForm), "Linear program"),
                ],
            },
            new NodeListField($"{Root}.startLevelMwh", "Levels to start from", "Such as those of an earlier result.")
            {
                Unit = "MWh",
                IfEmpty = "standing still",
                ShownIf = draft => draft[$"{Root}.method"] == nameof(StorageMethod.Descent),
            },
            new SwitchField($"{Root}.omitNodes", "Only the first decision", "Leaves out the schedule and its charts."),
        ]),
    ];

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var (asked, plan) = (study.PumpedStorage, result.PumpedStorage);
        if (plan.FirstDecision is null)
        {
            return [];
        }

        var tree = new TreeLayout(asked.Tree, asked.PricePerMwh.Count);
        var charts = new TreeCharts(study, asked.PeriodHours, tree);
        var prices = charts.Fan(
            "price",
            "Price",
            $"From {Amount(asked.PricePerMwh.Min())} to {Amount(asked.PricePerMwh.Max())} per MWh.",
            new Quantity("Price (per MWh)", asked.PricePerMwh, Ink.Contrast),
            isWide: tree.Leaves.Count == 1);
        return
        [
            new("The schedule", charts.Help, plan.LevelMwh.Count == 0 ? [] : Schedule(asked, plan, tree, charts)),
            new("The prices", "", tree.Leaves.Count == 1 ? [prices] : [prices, charts.Shape()]),
        ];
    }

    public override Remedy? RemedyFor(Study study, StudyResult result)
    {
        if (result.PumpedStorage.Report.Infeasibility is not { } end)
        {
            return null;
        }

        var eased = study.Clone();
        eased.PumpedStorage.Plant.FinalMwh = end.Reachable;
        return new Remedy($"End at {Amount(end.Reachable)} MWh instead", eased);
    }

    private static Chart[] Schedule(
        PumpedStorageStudy study, PumpedStorageResult plan, TreeLayout tree, TreeCharts charts) =>
    [
        charts.Fan(
            "level",
            "Reservoir level",
            $"It moves between {Amount(plan.LevelMwh.Append(study.Plant.InitialMwh).Min())} and "
                + $"{Amount(plan.LevelMwh.Append(study.Plant.InitialMwh).Max())} MWh, "
                + $"of {Amount(study.Plant.CapacityMwh)}.",
            new Quantity("Level (MWh)", plan.LevelMwh, Ink.Plan) { Initial = study.Plant.InitialMwh },
            isWide: true),
        charts.Fan(
            "output",
            "Generation less pumping",
            $"The plant can expect to generate {Amount(study.PeriodHours * tree.Mean(plan.GenerationMw).Sum())} MWh, "
                + $"and to pump with {Amount(study.PeriodHours * tree.Mean(plan.PumpingMw).Sum())} MWh.",
            new Quantity("Output (MW)", [.. plan.GenerationMw.Zip(plan.PumpingMw, Net)], Ink.Plan)),
        charts.Fan(
            "marginal-value",
            "Marginal value of stored energy",
            $"The plant generates at a higher price, and pumps below {Percent(study.Plant.Efficiency)} of it.",
            new Quantity("Value (per MWh)", plan.MarginalValuePerMwh, Ink.Plan)),
    ];

    private static double Net(double generation, double pumping) => generation - pumping;
}
