using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal static class FirmingPlanTables
{
    public static List<Table> Of(Study study, FirmingPlanResult plan)
    {
        List<Table> tables = [Operation("schedule", "Schedule", study, plan, plan.Schedule)];
        if (plan.WorstCase is { } worst)
        {
            tables.Add(Operation("worst-case", "Schedule in the worst case", study, plan, worst));
        }

        if (plan.Iterations.Count > 0)
        {
            tables.Add(Bounds(plan.Iterations));
        }

        if (plan.ScenarioProfits.Count > 0)
        {
            tables.Add(new Table("scenarios", "Profit in each scenario",
            [
                Column.Ordinals("scenario", "Scenario", plan.ScenarioProfits.Count),
                Column.Numbers("profit", "Profit", plan.ScenarioProfits, Hundredths),
            ]));
        }

        return tables;
    }

    private static Table Operation(
        string name, string title, Study study, FirmingPlanResult plan, FirmingSchedule schedule)
    {
        var asked = study.FirmingPlan;
        return new Table(name, title,
        [
            new Timeline(study, asked.PeriodHours, plan.EngagementKw.Count).StartColumn(),
            Column.Numbers("price_per_kwh", "Price (per kWh)", asked.Contract.PricePerKwh, price => Fixed(price, 3)),
            Column.Numbers("engagement_kw", "Engagement (kW)", plan.EngagementKw, Tenths),
            Column.Numbers("available_kw", "Available (kW)", schedule.AvailableKw, Tenths),
            Column.Numbers("generation_kw", "Used (kW)", schedule.GenerationKw, Tenths),
            Column.Numbers("charge_kw", "Charge (kW)", schedule.ChargeKw, Tenths),
            Column.Numbers("discharge_kw", "Discharge (kW)", schedule.DischargeKw, Tenths),
            Column.Numbers("export_kw", "Export (kW)", schedule.ExportKw, Tenths),
            Column.Numbers("stored_kwh", "Stored (kWh)", schedule.StoredKwh, Tenths),
        ]);
    }

    private static Table Bounds(RepeatedField<Bounds> iterations) => new("bounds", "Bounds on the worst-case profit",
    [
        Column.Ordinals("iteration", "Iteration", iterations.Count),
        Column.Numbers("lower", "Lower", iterations.Select(bounds => bounds.Lower), Hundredths),
        Column.Numbers("upper", "Upper", iterations.Select(bounds => bounds.Upper), Hundredths),
        Column.Numbers("gap", "Gap", iterations.Select(bounds => bounds.Upper - bounds.Lower), Hundredths),
    ]);

    private static string Tenths(double value) => Fixed(value, 1);

    private static string Hundredths(double value) => Fixed(value, 2);
}
