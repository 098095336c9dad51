using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal static class PortfolioTables
{
    public static List<Table> Of(PortfolioStudy study, PortfolioResult mix)
    {
        Table?[] tables =
        [
            Assets(study, mix),
            Sweep("risk-sweep", "Variance against risk", mix.RiskSweep),
            Sweep("total-sweep", "Variance against the total", mix.TotalSweep),
            mix.History is null ? null : Years(study, mix.History),
            mix.Days is null ? null : Days(mix),
        ];
        return [.. tables.OfType<Table>().Where(table => table.RowCount > 0)];
    }

    private static Table Assets(PortfolioStudy study, PortfolioResult mix)
    {
        var limits = study.Assets.Select(asset => asset.HasMaxCapacityMw ? asset.MaxCapacityMw : (double?)null);
        Column[] built = mix.CapacityMw.Count == 0
            ? []
            :
            [
                Column.Numbers("capacity_mw", "Capacity (MW)", mix.CapacityMw, Amount),
                Column.Numbers("share", "Share", mix.CapacityMw.Select(one => one / study.TotalCapacityMw), Percent),
            ];
        return new Table("assets", "Assets",
        [
            Column.Texts("name", "Asset", mix.Assets.Select(asset => asset.Name)),
            .. built,
            Column.Numbers("max_capacity_mw", "Limit (MW)", limits, Amount),
            Column.Numbers("capacity_factor", "Capacity factor", mix.Assets.Select(Mean), Thousandths),
            Column.Numbers("deviation", "Year-to-year deviation", mix.Assets.Select(Spread), Thousandths),
        ]);

        static double Mean(AssetOutlook asset) => asset.MeanCapacityFactor;

        static double Spread(AssetOutlook asset) => asset.StandardDeviation;
    }

    private static Table Sweep(string name, string title, IList<FrontierPoint> points)
    {
        return new Table(name, title,
        [
            Column.Numbers("shortfall_risk", "Accepted risk", points.Select(point => point.ShortfallRisk), Percent),
            Column.Numbers("total_capacity_mw", "Total (MW)", points.Select(point => point.TotalCapacityMw), Amount),
            Column.Texts("promise", "Promise", points.Select(State)),
            Figures("production_mw", "Mean (MW)", point => point.ExpectedProductionMw, Amount),
            Figures("deviation_mw", "Deviation (MW)", point => Math.Sqrt(point.ProductionVariance), Amount),
            Figures("shortfall_probability", "Computed risk", point => point.ShortfallProbability, Percent),
            Figures("simulated_risk", "Simulated risk", point => 1 - point.SimulatedReliability, Percent),
        ]);

        static string State(FrontierPoint point) => !point.Feasible ? "out of reach" : point.Binding ? "binds" : "free";

        Column Figures(string key, string heading, Func<FrontierPoint, double> figure, Func<double, string> show) =>
            Column.Numbers(key, heading, points.Select(point => point.Feasible ? figure(point) : (double?)null), show);
    }

    private static Table Years(PortfolioStudy study, PortfolioHindsight history) => new("years", "The history's years",
    [
        Column.Numbers("year", "Year", history.Years.Select(year => (double)year), year => $"{year}"),
        Column.Numbers(
            "margin_mw",
            study.Coverage == Coverage.Daily ? "Margin on the worst day (MW)" : "Mean margin (MW)",
            history.YearMarginMw,
            Amount),
    ]);

    private static Table Days(PortfolioResult mix) => new("days", "The year's days",
    [
        Column.Ordinals("day", "Day", mix.Days.DemandMw.Count),
        Column.Numbers("production_mw", "Production (MW)", mix.Days.ProductionMw, Amount),
        Column.Numbers("demand_mw", "Demand to cover (MW)", mix.Days.DemandMw, Amount),
        Column.Numbers("margin_deviation_mw", "Margin's deviation (MW)", mix.Days.MarginStandardDeviationMw, Amount),
        Column.Numbers("shortfall_probability", "Shortfall risk", mix.Days.ShortfallProbability, Percent),
    ]);

    private static string Thousandths(double value) => Fixed(value, 3);
}
