using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Kinds;

internal static class ScenarioTreeForm
{
    private const string Root = "scenarioTree";
    private const int MostSeries = 100;

    private static readonly NumberCaseField Source = new(Root, "source", "Scenarios", "A seasonal fit gives a model.")
    {
        Options = [("fan", "My own scenarios"), ("process", "Drawn from a model")],
    };

    public static IReadOnlyList<FormSection> Sections { get; } = [Size(), Scenarios()];

    private static FormSection Size() => new("Size of the tree", "A larger tree is truer, and slower to plan on.",
    [
        new NumberField($"{Root}.scenarioCount", "Most scenarios", "The leaves of the tree.")
            { IfEmpty = "50, without a tolerance" },
        new NumberField($"{Root}.tolerance", "Tolerance", "The distance allowed, against the fan's spread.")
            { IfEmpty = "none", IsShare = true },
        new CountsField($"{Root}.branchingPeriods", "Branching periods", "Counted from 0, such as 1; 24; 48.")
            { IfEmpty = "evenly spread" },
        new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.")
            { Unit = "h", IfEmpty = "1" },
        new TimeZoneField(),
        new StartField(),
        new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
    ]);

    private static FormSection Scenarios() => new(
        "What is uncertain",
        "A series goes to a planner by its name: price, demand, reserve, and wind, solar or renewable.",
        [
            Source,
            new ItemsField($"{Root}.fan.series", "Series", "Each has the same scenarios.", MostSeries, FanSeries)
                { Noun = "series", ShownIf = IsFan },
            new ListField($"{Root}.fan.weights", "Weights", "One for each scenario, relative to the others.")
                { IfEmpty = "equally likely", AreShares = true, ShownIf = IsFan },
            .. ProcessForm.Fields($"{Root}.process", SeriesName, IsDrawn),
            new NumberField($"{Root}.sampleCount", "Draws", "The fan that the tree is made from.")
                { IfEmpty = "1,000", ShownIf = IsDrawn },
            new NumberField($"{Root}.seed", "Seed", "The same seed gives the same tree.")
                { IfEmpty = "1", ShownIf = IsDrawn },
            new CountsField($"{Root}.nonNegativeSeries", "Never negative", "Series, counted from 0, to clip at 0.")
                { IfEmpty = "none" },
        ]);

    private static Field[] FanSeries(string path) =>
    [
        SeriesName(path),
        new NumberField($"{path}.scale", "Scale", "The difference that counts as a distance of 1.")
            { IfEmpty = "its spread" },
        new FanField($"{path}.scenarios", "Values", "A column for each scenario, and a row for each period."),
    ];

    private static TextField SeriesName(string path) => new($"{path}.name", "Series name", "Such as price or demand.")
    {
        IfEmpty = "no name",
        Suggestions = ["price", "demand", "wind", "solar", "reserve"],
    };

    private static bool IsFan(StudyDraft draft) => Source.Is("fan", draft);

    private static bool IsDrawn(StudyDraft draft) => Source.Is("process", draft);
}
