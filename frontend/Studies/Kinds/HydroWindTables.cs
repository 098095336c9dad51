using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal static class HydroWindTables
{
    public static List<Table> Of(Study study, HydroWindResult plan)
    {
        List<Table> tables = [];
        if (plan.SaleMw.Count > 0)
        {
            tables.Add(Schedule(study, plan));
        }

        if (plan.Sweep.Count > 0)
        {
            tables.Add(Sweep(plan.Sweep));
        }

        if (plan.StressTest is { } stress)
        {
            tables.Add(Stress(stress));
        }

        return tables;
    }

    private static Table Schedule(Study study, HydroWindResult plan)
    {
        var asked = study.HydroWind;
        Column[] spill = asked.Hydro.AllowSpill
            ? [Column.Numbers("spill_m3_per_hour", "Spill (m³/h)", plan.SpillM3PerHour, Whole)]
            : [];
        Column[] history = plan.History?.ShortfallShare is { } shares
            ? [Column.Numbers("historical_shortfall_share", "In the history", shares, Percent)]
            : [];
        return new Table("schedule", "Schedule",
        [
            new Timeline(study, asked.PeriodHours, plan.SaleMw.Count).StartColumn(),
            Column.Numbers("price_per_mwh", "Price (per MWh)", asked.PricePerMwh, Hundredths),
            Column.Numbers("demand_mw", "Demand (MW)", asked.DemandMw, Hundredths),
            Column.Numbers("sale_mw", "Sale (MW)", plan.SaleMw, Hundredths),
            Column.Numbers("support_mw", "Support (MW)", plan.SupportMw, Hundredths),
            .. spill,
            Column.Numbers("end_volume_m3", "End volume (m³)", plan.VolumeM3, Whole),
            Column.Numbers("shortfall_share", "Shortfall risk", plan.Simulation.ShortfallShare, Percent),
            .. history,
        ]);
    }

    private static Table Sweep(IList<SweepPoint> points)
    {
        var measured = points.Select(one => one.HasHistoricalReliability ? one.HistoricalReliability : (double?)null);
        Column[] history = measured.Any(share => share is not null)
            ? [Column.Numbers("historical_reliability", "Historical", measured, Percent)]
            : [];
        return new Table("sweep", "Profit against reliability",
        [
            Column.Numbers("promised_reliability", "Promised", points.Select(one => one.PromisedReliability), Percent),
            Column.Texts("reachable", "Reachable", points.Select(point => point.Feasible ? "yes" : "no")),
            Column.Numbers("profit", "Profit", IfFeasible(point => point.Profit), Amount),
            Column.Numbers("reliability", "Computed", IfFeasible(point => point.Reliability), Percent),
            Column.Numbers("simulated_reliability", "Simulated", IfFeasible(one => one.SimulatedReliability), Percent),
            .. history,
        ]);

        IEnumerable<double?> IfFeasible(Func<SweepPoint, double> figure) =>
            points.Select(point => point.Feasible ? figure(point) : (double?)null);
    }

    private static Table Stress(StressTestResult stress)
    {
        const string Ours = "this plan";
        const string Neglecting = "risk-neglecting plan";
        (string Target, string Plan, ProfitSample Sample)[] rows =
        [
            (Neglecting, Ours, stress.AgainstRiskNeglecting.Plan),
            (Neglecting, Neglecting, stress.AgainstRiskNeglecting.RiskNeglecting),
            (Ours, Ours, stress.AgainstPlan.Plan),
            (Ours, Neglecting, stress.AgainstPlan.RiskNeglecting),
        ];
        return new Table("stress-test", "Stress test",
        [
            Column.Texts("prices_against", "Prices spike against", rows.Select(row => row.Target)),
            Column.Texts("plan", "Plan followed", rows.Select(row => row.Plan)),
            Column.Numbers("mean_profit", "Mean profit", rows.Select(row => row.Sample.Mean), Amount),
            Column.Numbers("worst_profit", "Worst profit", rows.Select(row => row.Sample.Worst), Amount),
            Column.Numbers("loss_share", "Chance of a loss", rows.Select(row => row.Sample.LossShare), Percent),
        ]);
    }

    private static string Whole(double value) => Fixed(value, 0);

    private static string Hundredths(double value) => Fixed(value, 2);
}
