using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal static class PortfolioForm
{
    private const string Root = "portfolio";

    public static IReadOnlyList<FormSection> Sections { get; } = [Promise(), Assets(), Weather(), Evidence()];

    private static FormSection Promise() => new("The promise", "What the mix must cover, and how surely.",
    [
        new NumberField($"{Root}.totalCapacityMw", "Total capacity", "To be divided among the assets.") { Unit = "MW" },
        new NumberField($"{Root}.shortfallRisk", "Shortfall risk", "The share of years that may fail, such as 5%.")
            { IsShare = true },
        new EnumField($"{Root}.coverage", "Cover demand", "Every day needs a history or a model.")
        {
            Options = [(nameof(Coverage.Unspecified), "Over the year"), (nameof(Coverage.Daily), "On every day")],
        },
        new NumberField($"{Root}.demandShare", "Share of demand", "For every day, far less. The result says how much.")
            { IsShare = true, IfEmpty = "100%" },
        HistoryFields.Name(),
    ]);

    private static FormSection Assets() => new("Assets", "Each is one technology at one site.",
    [
        new RecordsField(
            $"{Root}.assets", "Assets", "A row for each, with name, maxCapacityMw and minCapacityMw.", "asset"),
    ]);

    private static FormSection Weather() => new("Weather and demand", "How they vary, and vary together.",
    [
        new CaseField(Root, "Known from", "A history also shows how the mix would have fared.")
        {
            Options = [("history", "A history"), ("distribution", "Yearly moments"), ("process", "A model")],
        },
        .. History(Is("history")),
        new ListField($"{Root}.distribution.mean", "Means", "Each asset's capacity factor, then the demand in MW.")
            { ShownIf = Is("distribution") },
        new SquareMatrixField($"{Root}.distribution.dense.values", "Covariance matrix", "Of the yearly means.")
            { ShownIf = Is("distribution") },
        .. ProcessForm.Fields($"{Root}.process", SeriesName, Is("process")),
    ]);

    private static Field[] History(Func<StudyDraft, bool> isShown) =>
    [
        new NamedSeriesField(
            $"{Root}.history.capacityFactors",
            "Capacity factors",
            "A column for each asset, under its name, over a year or more. Write NaN for a missing value.")
            { ShownIf = isShown },
        new NamedSeriesField($"{Root}.history.demandMw", "Demand", "A column for each region. They are summed.")
            { Unit = "MW", ShownIf = isShown },
        new NumberField($"{Root}.periodHours", "Period length", "24 for days.") { Unit = "h", ShownIf = isShown },
        HistoryFields.Start(Root, isShown),
        new NumberField($"{Root}.history.order", "Lags", "How many earlier periods matter.")
            { IfEmpty = "automatic", ShownIf = isShown },
        new EnumField($"{Root}.history.vectorAutoregression", "Series lead each other", "As weather moves on.")
        {
            Options =
            [
                (nameof(Inclusion.Unspecified), "Automatic"),
                (nameof(Inclusion.Always), "Yes"),
                (nameof(Inclusion.Never), "No"),
            ],
            ShownIf = isShown,
        },
    ];

    private static FormSection Evidence() => new("Frontier and checks", "What else to work out.",
    [
        new SwitchField($"{Root}.sweep", "Frontier", "The best mix for other risks and totals."),
        new ListField($"{Root}.sweep.shortfallRisks", "Risks to try", "Such as 1%; 5%; 20%.")
            { AreShares = true, IfEmpty = "automatic", ShownIf = HasSweep },
        new ListField($"{Root}.sweep.totalCapacitiesMw", "Totals to try", "Each with the risk above.")
            { Unit = "MW", IfEmpty = "automatic", ShownIf = HasSweep },
        new NumberField($"{Root}.simulationPathCount", "Simulated years", "For the independent check.")
            { IfEmpty = "100,000" },
        new NumberField($"{Root}.seed", "Seed", "The same seed gives the same answer.") { IfEmpty = "1" },
    ]);

    private static TextField SeriesName(string path) =>
        new($"{path}.name", "Series name", "An asset's, or demand.") { IfEmpty = "in the assets' order" };

    private static Func<StudyDraft, bool> Is(string source) => draft => draft[Root] == source;

    private static bool HasSweep(StudyDraft draft) => draft[$"{Root}.sweep"] == SwitchField.On;
}
