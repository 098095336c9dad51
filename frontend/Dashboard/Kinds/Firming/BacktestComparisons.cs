using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Studies;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The strategies and the grid, each over the whole history.</summary>
internal static class BacktestComparisons
{
    public static IEnumerable<Exhibit> Of(FirmingBacktestResult backtest) =>
        backtest.Grid.Count > 0 ? [Ranked(backtest), Grid(backtest)] : [Ranked(backtest)];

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

    private static HeatMap Grid(FirmingBacktestResult backtest)
    {
        var cells = backtest.Grid;
        var (best, lowest) = (cells.MaxBy(cell => cell.Profit)!, cells.Min(cell => cell.Profit));
        var budgets = cells.Select(Budget).Distinct().OrderBy(budget => budget ?? long.MaxValue).ToList();
        var hasShares = backtest.HindsightProfit > 0;
        return new HeatMap(
            "grid",
            "Quantile against budget",
            $"{(hasShares ? "The share of the hindsight profit" : "The profit")} under receding-horizon control. "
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
            hasShares ? $"{Fixed(100 * cell.HindsightShare, 1)}%" : Amount(cell.Profit),
            $"{Amount(cell.Profit)} on {Describe(cell)}",
            HeatMap.Shade(cell.Profit, lowest, best.Profit),
            ReferenceEquals(cell, best));
    }

    private static long? Budget(GridCell cell) => cell.HasBudget ? cell.Budget : null;

    private static string Describe(GridCell cell) =>
        $"{FirmingWords.Quantile(cell.Quantile)} in {(cell.HasBudget ? Count(cell.Budget, "period") : "all periods")}";
}
