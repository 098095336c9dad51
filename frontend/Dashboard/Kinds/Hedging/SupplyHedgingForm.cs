using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal static class SupplyHedgingForm
{
    private const string Root = "supplyHedging";
    private const string Known = $"{Root}.load";
    private const int MostSources = 50;

    private static readonly Dictionary<string, ChanceMethod[]> Methods = new()
    {
        ["gaussian"] = ChanceOptionsForm.GaussianMethods,
        ["range"] = DistributionFreeMethods.ForRanges,
        ["sample"] = DistributionFreeMethods.ForScenarios,
    };

    public static IReadOnlyList<FormSection> Sections { get; } =
    [
        Promise(),
        Load(),
        Sources(),
        ChanceOptionsForm.Section(
            $"{Root}.options",
            [.. Methods.Values.SelectMany(methods => methods).Distinct()],
            (method, draft) => Methods[draft[Known]].Contains(method)),
    ];

    private static FormSection Promise() => new("Promise", "A firmer promise lines up more supply, and costs more.",
    [
        new NumberField($"{Root}.reliability", "Reliability", "The chance of covering every period: 0.95 or 95%.")
            { IsShare = true },
        new NumberField($"{Root}.maxSurplusMw", "Greatest surplus", "More than this to spare also breaks the promise.")
            { Unit = "MW", IfEmpty = "no limit" },
        new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
    ]);

    private static FormSection Load() => new(
        "Load",
        "Paste a column or a row from a spreadsheet, or type one number for all periods.",
        [
            new CaseField(Known, "What you know", "Of the load, and of what the sources deliver.")
            {
                Options = [("gaussian", "Gaussian forecasts"), ("range", "Means and ranges"), ("sample", "Scenarios")],
            },
            new SeriesField($"{Known}.gaussian.meanMw", "Expected load", "The forecast.")
                { Unit = "MW", SetsLength = true, ShownIf = Is("gaussian") },
            new SeriesField($"{Known}.gaussian.standardDeviationMw", "Standard deviation", "Of the forecast's error.")
                { Unit = "MW", ShownIf = Is("gaussian") },
            new NumberField($"{Known}.gaussian.hourlyCorrelation", "Hourly correlation", "Of errors one hour apart.")
                { ShownIf = Is("gaussian") },
            new SeriesField($"{Known}.range.meanMw", "Mean load", "The forecast.")
                { Unit = "MW", SetsLength = true, ShownIf = Is("range") },
            new SeriesField($"{Known}.range.minMw", "Least load", "It is never lower.")
                { Unit = "MW", ShownIf = Is("range") },
            new SeriesField($"{Known}.range.maxMw", "Greatest load", "It is never higher.")
                { Unit = "MW", ShownIf = Is("range") },
            new ScenariosField(
                $"{Known}.sample.scenarios",
                "Load scenarios",
                "A column for each, and a row for each period. A first row such as 25% weighs them.")
                { Unit = "MW", ShownIf = Is("sample") },
            new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
            new TimeZoneField(),
            new StartField(),
        ]);

    private static FormSection Sources() => new(
        "Supply",
        "A source delivers what you schedule, times its availability.",
        [
            new ItemsField($"{Root}.sources", "Sources", "Units, contracts and markets.", MostSources, Source)
                { Noun = "source" },
        ]);

    private static Field[] Source(string path) =>
    [
        new TextField($"{path}.name", "Source name", "Shown in the result."),
        new EnumField($"{path}.kind", "Kind", "A contract is decided once, and the others period by period.")
        {
            IsKey = true,
            Options =
            [
                (nameof(SourceKind.Thermal), "Thermal unit"),
                (nameof(SourceKind.Hydro), "Hydro plant"),
                (nameof(SourceKind.Contract), "Contract"),
                (nameof(SourceKind.Market), "Market"),
                (nameof(SourceKind.Renewable), "Wind or sun"),
            ],
        },
        new EnumField($"{path}.decision", "Decision", "Automatic is all or nothing for a contract alone.")
        {
            Options =
            [
                (nameof(SourceDecision.Unspecified), "Automatic"),
                (nameof(SourceDecision.AnyLevel), "Any level"),
                (nameof(SourceDecision.OnOff), "All or nothing"),
            ],
        },
        new SeriesField($"{path}.maxMw", "Greatest power", "For a contract, the shape of its block.") { Unit = "MW" },
        new SeriesField($"{path}.costPerMwh", "Cost", "Of the energy delivered.") { Unit = "per MWh", IfEmpty = "0" },
        new NumberField($"{path}.fixedCost", "Fixed cost", "Paid once, if it is used at all.") { IfEmpty = "0" },
        new NumberField($"{path}.energyMwh", "Energy budget", "Over all periods. Hydro needs one.")
            { Unit = "MWh", IfEmpty = "no limit" },
        .. Availability($"{path}.availability"),
    ];

    private static Field[] Availability(string path) =>
    [
        new SeriesField($"{path}.mean", "Availability", "The share that it delivers on average: 0.94 or 94%.")
            { AreShares = true, IfEmpty = "100%" },
        new SeriesField($"{path}.standardDeviation", "Deviation of availability", "Its standard deviation.")
            { AreShares = true, IfEmpty = "certain", ShownIf = Is("gaussian") },
        new NumberField($"{path}.hourlyCorrelation", "Correlation of availability", "One hour apart.")
            { IfEmpty = "0", ShownIf = Is("gaussian") },
        new SeriesField($"{path}.min", "Least availability", "0 if it can fail altogether.")
            { AreShares = true, IfEmpty = "certain, or 0 with a greatest", ShownIf = Is("range") },
        new SeriesField($"{path}.max", "Greatest availability", "It is never higher.")
            { AreShares = true, IfEmpty = "certain, or 100% with a least", ShownIf = Is("range") },
        new ScenariosField(
            $"{path}.scenarios",
            "Availability scenarios",
            "Shares from 0 to 1, in a column for each scenario of the load. Leave the availability empty.")
            { IfEmpty = "certain", ShownIf = Is("sample") },
    ];

    private static Func<StudyDraft, bool> Is(string knowledge) => draft => draft[Known] == knowledge;
}
