using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Sessions;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

internal static class FirmingBacktestForm
{
    private const string Root = "firmingBacktest";
    private const string Grid = $"{Root}.grid";
    private const int MostStrategies = 40;

    public static IReadOnlyList<FormSection> Sections { get; } =
    [
        History(),
        Strategies(),
        RiskGrid(),
        FirmingTermsForm.Payment(Root, "Give one number, the periods of one day, or those of all days.", false),
        FirmingTermsForm.Plant(Root),
        FirmingTermsForm.Limits(Root),
        Scoring(),
    ];

    private static FormSection History() => new(
        "History",
        "Whole days, one after the other. Write NaN for a missing value, and its day is left out.",
        [
            new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
            new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
            new TextField($"{Root}.firstDay", "First day", "Such as 2026-03-29.") { IfEmpty = "2000-01-01" },
            new SeriesField($"{Root}.measuredKw", "Measured generation", "What was available, before curtailment.")
                { Unit = "kW", SetsLength = true, HasGaps = true },
            new QuantilesField($"{Root}.forecast.quantiles", "Day-ahead quantiles", "The first row gives the levels.")
                { Unit = "kW", IfEmpty = "none", HasGaps = true },
            new SeriesField($"{Root}.forecast.pointKw", "Day-ahead point forecast", "A single best guess.")
                { Unit = "kW", IfEmpty = "the median", HasGaps = true },
            new SeriesField($"{Root}.intradayKw", "Intraday forecast", "What the controllers expect.")
                { Unit = "kW", IfEmpty = "the day-ahead one", HasGaps = true },
        ]);

    private static FormSection Strategies() => new(
        "Strategies",
        "Each plans every day without seeing it, and then runs the battery through it.",
        [
            new ItemsField($"{Root}.strategies", "Strategies", "With none, five defaults run.", MostStrategies, At)
                { Noun = "strategy" },
            new EnumsField($"{Root}.controllers", "Also run every plan under", "Compares the plans like for like.")
                { Options = [.. Controllers.All.Select(controller => ($"{controller}", controller.Label()))] },
        ]);

    private static Field[] At(string path)
    {
        var planner = new PlannerForm(path);
        return
        [
            new TextField($"{path}.name", "Strategy name", "Shown in the ranking."),
            .. planner.Choices(),
            new EnumField($"{path}.controller", "Controller", "Automatic is over scenarios, given two quantiles.")
            {
                Options =
                [
                    (nameof(Controller.Unspecified), "Automatic"),
                    .. Controllers.All.Select(controller => ($"{controller}", controller.Label())),
                ],
                IsKey = true,
            },
            .. planner.Solver(),
        ];
    }

    private static FormSection RiskGrid() => new("Heat map", "Shows how wary a plan should be at this plant.",
    [
        new SwitchField(Grid, "Quantile against budget", "Also try a robust plan for every pair."),
        new ListField($"{Grid}.quantiles", "Quantiles to compare", "Levels of the forecast, such as 10%; 20%.")
            { AreShares = true, IfEmpty = "10% to 40%", ShownIf = HasGrid },
        new CountsField($"{Grid}.budgets", "Budgets to compare", "Such as 12; 24.")
            { Unit = "periods", IfEmpty = "1 to 4 eighths of a day", ShownIf = HasGrid },
    ]);

    private static FormSection Scoring() => new("Scoring", "Tune on some days, and score on others.",
    [
        new DatesField($"{Root}.scoredDays", "Days to score", "Earlier days still serve as history.")
            { IfEmpty = "all" },
        new NumberField($"{Root}.historyGapDays", "History gap", "Scenarios do not learn from the latest days.")
            { Unit = "days", IfEmpty = "1" },
    ]);

    private static bool HasGrid(StudyDraft draft) => draft[Grid] == SwitchField.On;
}
