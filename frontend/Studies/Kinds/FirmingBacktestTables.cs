using EnergyMesh.Control.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

public static class FirmingBacktestTables
{
    /// <summary>The strategies, the most profitable first. Ties keep the study's order.</summary>
    public static StrategyResult[] Ranking(this FirmingBacktestResult backtest) =>
        [.. backtest.Strategies.OrderByDescending(strategy => strategy.Profit)];

    /// <summary>How a controller is named, wherever one is chosen or shown.</summary>
    public static string Label(this Controller controller) => controller switch
    {
        Controller.Scenarios => "Over scenarios",
        Controller.StoreFirst => "Store first",
        _ => "Receding horizon",
    };

    internal static List<Table> Of(FirmingBacktestResult backtest)
    {
        List<Table> tables = [Ranked(backtest.Ranking()), Daily(backtest)];
        if (backtest.Grid.Count > 0)
        {
            tables.Add(Grid(backtest.Grid));
        }

        if (backtest.Pairings.Count > 0)
        {
            tables.Add(Pairings(backtest.Pairings));
        }

        return tables;
    }

    private static Table Ranked(StrategyResult[] rows) => new("ranking", "Ranking",
    [
        Column.Texts("strategy", "Strategy", rows.Select(row => row.Name)),
        Column.Numbers("profit", "Profit", rows.Select(row => row.Profit), Amount),
        Column.Numbers("hindsight_share", "Of hindsight", rows.Select(row => row.HindsightShare), Percent),
        Column.Numbers("revenue", "Revenue", rows.Select(row => row.Revenue), Amount),
        Column.Numbers("under_penalty", "Under-penalty", rows.Select(row => row.UnderPenalty), Amount),
        Column.Numbers("over_penalty", "Over-penalty", rows.Select(row => row.OverPenalty), Amount),
        Column.Numbers("wear_cost", "Wear", rows.Select(row => row.WearCost), Amount),
    ]);

    // One row for each day and strategy, so that users' names are cells, which the export guards, and never headings.
    private static Table Daily(FirmingBacktestResult backtest)
    {
        var rows = backtest.Days
            .SelectMany((day, i) => backtest.Strategies.Select(one => (Day: day, one.Name, Earned: one.Daily[i])))
            .ToList();
        return new Table("daily", "Daily figures",
        [
            Column.Texts("date", "Date", rows.Select(row => row.Day.Date)),
            Column.Texts("strategy", "Strategy", rows.Select(row => row.Name)),
            Column.Numbers("profit", "Profit", rows.Select(row => row.Earned.Profit), Amount),
            Column.Numbers("hindsight_profit", "Hindsight", rows.Select(row => row.Day.HindsightProfit), Amount),
            Column.Numbers("revenue", "Revenue", rows.Select(row => row.Earned.Revenue), Amount),
            Column.Numbers("under_penalty", "Under-penalty", rows.Select(row => row.Earned.UnderPenalty), Amount),
            Column.Numbers("over_penalty", "Over-penalty", rows.Select(row => row.Earned.OverPenalty), Amount),
            Column.Numbers("wear_cost", "Wear", rows.Select(row => row.Earned.WearCost), Amount),
            Column.Numbers("available_kwh", "Available (kWh)", rows.Select(row => row.Day.AvailableKwh), Amount),
        ]);
    }

    private static Table Grid(IList<GridCell> cells) => new("grid", "Quantile against budget",
    [
        Column.Texts("planner", "Planner", cells.Select(cell => cell.HasBudget ? "robust" : "deterministic")),
        Column.Numbers("quantile", "Quantile", cells.Select(cell => cell.Quantile), Percent),
        Column.Numbers("budget", "Budget", cells.Select(Budget), budget => $"{budget}"),
        Column.Numbers("profit", "Profit", cells.Select(cell => cell.Profit), Amount),
        Column.Numbers("hindsight_share", "Of hindsight", cells.Select(cell => cell.HindsightShare), Percent),
        Column.Numbers("largest_gap", "Largest gap", cells.Select(cell => cell.LargestGap), Amount),
    ]);

    private static Table Pairings(IList<Pairing> rows) => new("pairings", "Plan against controller",
    [
        Column.Texts("strategy", "Plan of", rows.Select(row => row.Strategy)),
        Column.Texts("controller", "Controller", rows.Select(row => row.Controller.Label())),
        Column.Numbers("profit", "Profit", rows.Select(row => row.Profit), Amount),
        Column.Numbers("hindsight_share", "Of hindsight", rows.Select(row => row.HindsightShare), Percent),
        Column.Numbers(
            "final_shortfall_kwh", "Final shortfall (kWh)", rows.Select(row => row.FinalShortfallKwh), Amount),
    ]);

    private static double? Budget(GridCell cell) => cell.HasBudget ? cell.Budget : null;
}
