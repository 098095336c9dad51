using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal static class HydroWindForm
{
    private const string Root = "hydroWind";
    private const string Hydro = $"{Root}.hydro";
    private const string Wind = $"{Root}.wind";
    private const string Speed = $"{Wind}.speed";
    private const string Power = $"{Wind}.gaussianPower";
    private const string History = $"{Root}.windHistory";

    public static IReadOnlyList<FormSection> Sections { get; } =
        [Promise(), Market(), Plant(), Farm(), Evidence(), Solver()];

    private static FormSection Promise() => new("Promise", "A firmer promise keeps more water back, and earns less.",
    [
        new NumberField($"{Root}.reliability", "Reliability", "The chance of covering all demand: 0.7 or 70%.")
            { IsShare = true },
        new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
    ]);

    private static FormSection Market() => new(
        "Market and demand",
        "Paste a column or a row from a spreadsheet, or type one number for all periods.",
        [
            new SeriesField($"{Root}.pricePerMwh", "Day-ahead price", "It may be negative.")
                { Unit = "per MWh", SetsLength = true },
            new SeriesField($"{Root}.demandMw", "Local demand", "Wind and hydro must cover it.") { Unit = "MW" },
            new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
            new TimeZoneField(),
            new StartField(),
        ]);

    private static FormSection Plant() => new("Hydro plant", "The turbine and its reservoir.",
    [
        new NumberField($"{Hydro}.maxPowerMw", "Turbine limit", "For sale and support together.") { Unit = "MW" },
        new NumberField($"{Hydro}.mwhPerM3", "Energy from water", "What one cubic metre yields.") { Unit = "MWh/m³" },
        new NumberField($"{Hydro}.minVolumeM3", "Least volume", "At the end of any period.")
            { Unit = "m³", IfEmpty = "0" },
        new NumberField($"{Hydro}.maxVolumeM3", "Greatest volume", "At the end of any period.") { Unit = "m³" },
        new NumberField($"{Hydro}.initialVolumeM3", "Initial volume", "Before the first period.") { Unit = "m³" },
        new NumberField($"{Hydro}.minFinalVolumeM3", "Least final volume", "Water to leave for the days after.")
            { Unit = "m³", IfEmpty = "the least volume" },
        new SeriesField($"{Hydro}.inflowM3PerHour", "Inflow", "Net of what is drawn off.") { Unit = "m³/h" },
        new SwitchField($"{Hydro}.allowSpill", "Allow spill", "Water may leave without passing the turbine."),
    ]);

    private static FormSection Farm() => new("Wind farm", "The wind is the only thing that the plan does not know.",
    [
        new CaseField(Wind, "What is uncertain", "Choose power if you have a forecast in MW.")
            { Options = [("speed", "Wind speed, through a power curve"), ("gaussianPower", "Wind power, Gaussian")] },
        new NumberField($"{Wind}.ratedPowerMw", "Rated power", "The most that the farm delivers.")
            { Unit = "MW", ShownIf = HasSpeed },
        new NumberField($"{Wind}.cubicCoefficient", "Power curve coefficient", "Power is this times speed cubed.")
            { Unit = "MW/(m/s)³", ShownIf = HasSpeed },
        new NumberField($"{Speed}.exponent", "Speed exponent", "Speed in m/s, raised to this, is Gaussian.")
            { ShownIf = HasSpeed },
        new NumberField($"{Speed}.mean", "Mean", "Of the speed raised to the exponent.") { ShownIf = HasSpeed },
        new NumberField($"{Speed}.standardDeviation", "Standard deviation", "Of the speed raised to the exponent.")
            { ShownIf = HasSpeed },
        new NumberField($"{Speed}.hourlyCorrelation", "Hourly correlation", "Of speeds one hour apart.")
            { ShownIf = HasSpeed },
        new NumberField($"{Speed}.lastSpeedMPerS", "Last wind speed", "Measured just before the first period.")
            { Unit = "m/s", IfEmpty = "not known", ShownIf = HasSpeed },
        new SeriesField($"{Power}.meanMw", "Expected wind power", "The forecast.") { Unit = "MW", ShownIf = HasPower },
        new SeriesField($"{Power}.standardDeviationMw", "Standard deviation", "Of the forecast's error.")
            { Unit = "MW", ShownIf = HasPower },
        new NumberField($"{Power}.hourlyCorrelation", "Hourly correlation", "Of errors one hour apart.")
            { ShownIf = HasPower },
    ]);

    private static FormSection Evidence() => new("Evidence", "Every plan is checked on simulated wind.",
    [
        new NumberField($"{Root}.simulationPathCount", "Wind paths to check", "More paths narrow the interval.")
            { IfEmpty = "automatic" },
        new NumberField($"{Root}.windPathCount", "Wind paths to draw", "For the chart alone.") { IfEmpty = "none" },
        new SwitchField(History, "Wind history", "Also try the plan on measured wind.") { ShownIf = HasSpeed },
        HistoryFields.Speeds(History, HasHistory),
        new NumberField($"{History}.periodHours", "Period of the history", "Shorter periods are averaged.")
            { Unit = "h", IfEmpty = "the plan's", ShownIf = HasHistory },
        HistoryFields.Start(History, HasHistory),
        HistoryFields.Months(History, HasHistory),
        new SwitchField($"{Root}.sweep", "Profit against reliability", "Also plan for other promises."),
        new ListField($"{Root}.sweep.reliabilities", "Reliabilities to compare", "Such as 50%; 80%; 90%.")
            { AreShares = true, IfEmpty = "steps of 10%", ShownIf = IsOn($"{Root}.sweep") },
        new SwitchField($"{Root}.stressTest", "Stress test", "Try the plan against hostile intraday prices."),
        new NumberField($"{Root}.stressTest.scenarioCount", "Stress scenarios", "Each is one wind path.")
            { IfEmpty = "automatic", ShownIf = IsOn($"{Root}.stressTest") },
    ]);

    private static FormSection Solver() => new("Solver", "The result lists the values chosen for empty fields.",
    [
        new EnumField($"{Root}.method", "Probability method", "Genz's method samples, so it is slower and less exact.")
            { Options = [(nameof(Method.Unspecified), "Exact recursion"), (nameof(Method.Genz), "Genz's method")] },
        new NumberField($"{Root}.accuracyLevel", "Accuracy level", "Each level doubles the sample.")
            { IfEmpty = "automatic", ShownIf = draft => draft[$"{Root}.method"] == nameof(Method.Genz) },
        new NumberField($"{Root}.startCount", "Starting points", "More may find a better plan.")
            { IfEmpty = "automatic" },
        new NumberField($"{Root}.seed", "Seed", "The same seed gives the same result.") { IfEmpty = "automatic" },
    ]);

    private static bool HasSpeed(StudyDraft draft) => draft[Wind] == "speed";

    private static bool HasPower(StudyDraft draft) => !HasSpeed(draft);

    private static bool HasHistory(StudyDraft draft) => HasSpeed(draft) && IsOn(History)(draft);

    private static Func<StudyDraft, bool> IsOn(string path) => draft => draft[path] == SwitchField.On;
}
