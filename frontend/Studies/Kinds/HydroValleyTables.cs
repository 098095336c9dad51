using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal static class HydroValleyTables
{
    public static List<Table> Of(Study study, HydroValleyResult plan)
    {
        var asked = study.HydroValley;
        var timeline = new Timeline(study, asked.PeriodHours, asked.PricePerMwh.Count);
        Table[] methods = plan.Comparison.Count > 1 ? [ChanceTables.Comparison(plan.Comparison, "Gain")] : [];
        return plan.Reservoirs.Count == 0
            ? [.. methods]
            : [Schedule(asked, plan, timeline), Levels(plan, timeline), .. methods];
    }

    // A user's name never begins a column's name, where a spreadsheet could take it for a formula.
    private static Table Schedule(HydroValleyStudy study, HydroValleyResult plan, Timeline timeline) => new(
        "schedule",
        "Schedule",
        [
            timeline.StartColumn(),
            Column.Numbers("price_per_mwh", "Price (per MWh)", study.PricePerMwh, Hundredths),
            .. plan.Turbines.Concat(plan.Pumps).SelectMany(machine => new[]
            {
                Column.Numbers($"flow_m3_per_s {machine.Name}", $"{machine.Name} (m³/s)", machine.FlowM3PerS, Amount),
                Column.Numbers($"power_mw {machine.Name}", $"{machine.Name} (MW)", machine.PowerMw, Amount),
            }),
        ]);

    private static Table Levels(HydroValleyResult plan, Timeline timeline)
    {
        var rows = (
            from t in Enumerable.Range(0, timeline.PeriodCount)
            from reservoir in plan.Reservoirs
            select (t, reservoir, Fan: plan.Fans.FirstOrDefault(fan => fan.Reservoir == reservoir.Name))).ToList();
        return new Table("levels", "Reservoirs",
        [
            timeline.StartColumn(rows.Select(row => row.t)),
            Column.Texts("reservoir", "Reservoir", rows.Select(row => row.reservoir.Name)),
            Column.Numbers("inflow_m3_per_s", "Inflow (m³/s)", Expected(one => one.InflowM3PerS), Hundredths),
            Column.Numbers("spill_m3_per_s", "Spill (m³/s)", Expected(one => one.SpillM3PerS), Hundredths),
            Column.Numbers("end_volume_m3", "End volume (m³)", Expected(one => one.VolumeM3), Whole),
            Column.Numbers("deviation_m3", "Standard deviation (m³)", Random(fan => fan.StandardDeviationM3), Whole),
            Column.Numbers("below_share", "Too low", Random(fan => fan.BelowShare), Percent),
            Column.Numbers("above_share", "Too high", Random(fan => fan.AboveShare), Percent),
        ]);

        IEnumerable<double> Expected(Func<ReservoirSchedule, IList<double>> list) =>
            rows.Select(row => list(row.reservoir)[row.t]);

        IEnumerable<double?> Random(Func<LevelFan, IList<double>> list) =>
            rows.Select(row => row.Fan is null ? (double?)null : list(row.Fan)[row.t]);
    }

    private static string Whole(double value) => Fixed(value, 0);

    private static string Hundredths(double value) => Fixed(value, 2);
}
