using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Studies;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The strategies, their pairings and the grid, each over the whole history.</summary>
internal static class BacktestComparisons
{
    public static IEnumerable<Exhibit> Of(FirmingBacktestResult backtest) =>
        new Exhibit?[]
        {
            Ranked(backtest),
            backtest.Pairings.Count > 0 ? Pairings(backtest) : null,
            backtest.Grid.Count > 0 ? Grid(backtest) : null,
        }.OfType<Exhibit>();

    private static Ranking Ranked(FirmingBacktestResult backtest)
    {
        var hindsight = backtest.HindsightProfit;
        return new Ranking(
            "ranking",
            "Ranking against hindsight",
            "The solid bar is the profit, and the hatched one what was paid in penalties. Hindsight knows each day "
                + "in advance, so no strategy earns more.")
        {
            Rows =
            [
                new("Hindsight", Amount(hindsight), "", hindsight, 0, Ink.Given),
                .. backtest.Ranking().Select(Row),
            ],
        };

        Ranking.Row Row(StrategyResult strategy, int index)
        {
            var penalties = strategy.UnderPenalty + strategy.OverPenalty;
            var share = hindsight > 0 ? $"{Percent(strategy.HindsightShare)} · " : "";
            var (name, note) = ($"{index + 1}. {strategy.Name}", $"{share}penalties {Amount(penalties)}");
            return new(name, Amount(strategy.Profit), note, strategy.Profit, penalties, Ink.Plan);
        }
    }

    private static HeatMap Pairings(FirmingBacktestResult backtest)
    {
        var best = backtest.Pairings.MaxBy(pairing => pairing.Profit)!;
        var lowest = backtest.Pairings.Min(pairing => pairing.Profit);
        var plans = backtest.Pairings.GroupBy(pairing => pairing.Strategy).ToList();
        return new HeatMap(
            "pairings",
            "Plan against controller",
            $"{Measure(backtest)}. A column compares the plans like for like, and a row the controllers. "
                + $"The best is {Describe(best)}.")
        {
            RowTitle = "Plan of",
            ColumnTitle = "Controller",
            Columns = [.. plans[0].Select(pairing => pairing.Controller.Label())],
            Rows = [.. plans.Select(plan => (plan.Key, (IReadOnlyList<HeatMap.Cell?>)[.. plan.Select(Cell)]))],
        };

        HeatMap.Cell Cell(Pairing pairing) => new(
            CellText(backtest, pairing.Profit),
            $"{Amount(pairing.Profit)} for {Describe(pairing)}",
            HeatMap.Shade(pairing.Profit, lowest, best.Profit),
            ReferenceEquals(pairing, best));
    }

    private static HeatMap Grid(FirmingBacktestResult backtest)
    {
        var cells = backtest.Grid;
        var (best, lowest) = (cells.MaxBy(cell => cell.Profit)!, cells.Min(cell => cell.Profit));
        var budgets = cells.Select(Budget).Distinct().OrderBy(budget => budget ?? long.MaxValue).ToList();
        return new HeatMap(
            "grid",
            "Quantile against budget",
            $"{Measure(backtest)} under receding-horizon control. "
                + $"The best is {Describe(best)}. “All” is the deterministic plan on that quantile. "
                + "To check the best, which was picked on these days, make it a strategy and score other days.")
        {
            RowTitle = "Quantile",
            ColumnTitle = "Budget (periods that may be low)",
            Columns = [.. budgets.Select(budget => budget is null ? "All" : $"{budget}")],
            Rows = [.. cells.GroupBy(cell => cell.Quantile).OrderBy(row => row.Key).Select(Row)],
        };

        (string, IReadOnlyList<HeatMap.Cell?>) Row(IGrouping<double, GridCell> row) =>
            (Percent(row.Key), [.. budgets.Select(budget => Cell(row.FirstOrDefault(one => Budget(one) == budget)))]);

        HeatMap.Cell? Cell(GridCell? cell) => cell is null ? null : new(
            CellText(backtest, cell.Profit),
            $"{Amount(cell.Profit)} on {Describe(cell)}",
            HeatMap.Shade(cell.Profit, lowest, best.Profit),
            ReferenceEquals(cell, best));
    }

    private static string Measure(FirmingBacktestResult backtest) =>
        backtest.HindsightProfit > 0 ? "The share of the hindsight profit" : "The profit";

    private static string CellText(FirmingBacktestResult backtest, double profit) =>
        backtest.HindsightProfit > 0 ? $"{Fixed(100 * profit / backtest.HindsightProfit, 1)}%" : Amount(profit);

    private static string Describe(Pairing pairing) => $"“{pairing.Strategy}” under “{pairing.Controller.Label()}”";

    private static long? Budget(GridCell cell) => cell.HasBudget ? cell.Budget : null;

    private static string Describe(GridCell cell) =>
        $"{FirmingWords.Quantile(cell.Quantile)} in {(cell.HasBudget ? Count(cell.Budget, "period") : "all periods")}";
}
