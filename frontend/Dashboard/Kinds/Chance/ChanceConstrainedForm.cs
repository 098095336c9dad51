using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal static class ChanceConstrainedForm
{
    private const string Root = "chanceConstrained";
    private const string Known = $"{Root}.uncertainty";
    private const int MostPromises = 100;

    private static readonly Dictionary<string, ChanceMethod[]> Methods = new()
    {
        ["gaussian"] = ChanceOptionsForm.GaussianMethods,
        ["scenarios"] = DistributionFreeMethods.ForScenarios,
        ["ranges"] = DistributionFreeMethods.ForRanges,
    };

    public static IReadOnlyList<FormSection> Sections { get; } =
    [
        Variables(),
        Uncertainty(),
        Rows(),
        ChanceOptionsForm.Section(
            $"{Root}.options",
            [.. Methods.Values.SelectMany(methods => methods).Distinct()],
            (method, draft) => Methods[draft[Known]].Contains(method)),
    ];

    private static FormSection Variables() => new(
        "What you decide",
        "A row of column names, and then a row for each variable. Paste it from a spreadsheet, or type semicolons "
            + "between the cells.",
        [
            new RecordsField(
                $"{Root}.variables",
                "Variables",
                "Columns: name, cost, lower (0 if empty; -inf for none), upper, binary (yes or no).",
                "variable"),
            new SwitchField($"{Root}.maximise", "Maximise", "The costs are then gains."),
            new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
        ]);

    private static FormSection Uncertainty() => new("What is random", "Every list is in the order of the names.",
    [
        new CaseField(Known, "What you know", "The less you know, the more a promise costs.")
        {
            Options = [("gaussian", "A Gaussian"), ("scenarios", "Scenarios"), ("ranges", "Means and ranges")],
        },
        new NamesField($"{Known}.names", "Random quantities", "Such as load, availability.")
            { ShownIf = draft => draft[Known] != "scenarios" },
        .. DistributionForm.Gaussian($"{Known}.gaussian", "Means", Is("gaussian")),
        new OutcomesField(Known, "Outcomes", "Names go in the first row. A column \"probability\" weighs the rows.")
            { ShownIf = Is("scenarios") },
        new ListField($"{Known}.ranges.mean", "Means", "The quantities are taken to be independent.")
            { ShownIf = Is("ranges") },
        new ListField($"{Known}.ranges.min", "Least values", "None can be lower.") { ShownIf = Is("ranges") },
        new ListField($"{Known}.ranges.max", "Greatest values", "None can be higher.") { ShownIf = Is("ranges") },
    ]);

    private static FormSection Rows() => new(
        "What must hold",
        "One row on each line, such as 2 x + availability * y >= load, or 0 <= x - y <= 5. A label and a colon may "
            + "come first. A name with spaces or signs stands in double quotes.",
        [
            new LinearRowsField($"{Root}.constraints", "Certain rows", "They name only variables.")
                { IfEmpty = "none" },
            new ItemsField(
                $"{Root}.chanceConstraints",
                "Chance constraints",
                "Each has a reliability of its own.",
                MostPromises,
                Promise) { Noun = "chance constraint", IsOpen = true },
        ]);

    private static Field[] Promise(string path) =>
    [
        new TextField($"{path}.name", "Constraint name", "Shown in the result.") { IfEmpty = "no name" },
        new NumberField($"{path}.reliability", "Reliability", "That all its rows hold at once: 0.95 or 95%.")
            { IsShare = true },
        new LinearRowsField($"{path}.rows", "Rows", "A term is a variable, a random quantity, or one of each."),
    ];

    private static Func<StudyDraft, bool> Is(string knowledge) => draft => draft[Known] == knowledge;
}
