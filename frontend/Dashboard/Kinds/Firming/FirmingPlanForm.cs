using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Kinds;

internal static class FirmingPlanForm
{
    private const string Root = "firmingPlan";

    private static readonly PlannerForm Planner = new(Root);

    public static IReadOnlyList<FormSection> Sections { get; } =
    [
        Forecast(),
        new("Risk", "A warier plan nominates less, and pays fewer penalties.",
            [.. Planner.Choices(), Planner.Scenarios()]),
        FirmingTermsForm.Payment(
            Root, "Paste a column or a row from a spreadsheet, or type one number for all periods.", true),
        FirmingTermsForm.Plant(Root),
        FirmingTermsForm.Limits(Root),
        new("Solver", "The result lists the values chosen for empty fields.", [.. Planner.Solver()]),
    ];

    private static FormSection Forecast() => new(
        "Tomorrow",
        "Paste the forecast from a spreadsheet, with one row for each period.",
        [
            new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" },
            new NumberField($"{Root}.periodHours", "Period length", "0.25 for quarter-hours.") { Unit = "h" },
            new TimeZoneField(),
            new StartField(),
            new QuantilesField($"{Root}.forecast.quantiles", "Forecast quantiles", "The first row gives the levels.")
                { Unit = "kW", IfEmpty = "none" },
            new SeriesField($"{Root}.forecast.pointKw", "Point forecast", "A single best guess.")
                { Unit = "kW", IfEmpty = "the median" },
        ]);
}
