using EnergyMesh.Control.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class FirmingBacktestKind() : StudyKind(Study.KindOneofCase.FirmingBacktest, "Firming backtest")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var backtest = result.FirmingBacktest;
        if (backtest.Days.Count == 0 || backtest.Ranking() is not [var best, .. var others])
        {
            return new Summary("No day of this history could be scored.", [], [], backtest.Report);
        }

        var days = Count(backtest.Days.Count, "day");
        var losses = best.Daily.Count(day => day.Profit < 0);
        var headline = $"Over {days}, “{best.Name}” earns {(others.Length > 0 ? "the most: " : "")}"
            + $"{Amount(best.Profit)}{Share(backtest, best)}.{Lead(best, others)} "
            + (losses > 0 ? $"It loses money on {Count(losses, "day")}." : "It loses money on no day.")
            + BetterPairing(backtest, best);
        var worstDay = best.Daily.Index().MinBy(day => day.Item.Profit);
        Figure[] figures =
        [
            new("Best profit", Amount(best.Profit), best.Name),
            new("Its penalties", Amount(best.UnderPenalty + best.OverPenalty), $"of {Amount(best.Revenue)} in revenue"),
            new("Its worst day", Amount(worstDay.Item.Profit), backtest.Days[worstDay.Index].Date),
            new("With hindsight", Amount(backtest.HindsightProfit), $"on the same {days}"),
        ];
        return new Summary(headline, figures, FirmingBacktestTables.Of(backtest), backtest.Report);
    }

    private static string Share(FirmingBacktestResult backtest, StrategyResult best) =>
        backtest.HindsightProfit > 0 ? $", or {Percent(best.HindsightShare)} of what hindsight would" : "";

    private static string BetterPairing(FirmingBacktestResult backtest, StrategyResult best) =>
        backtest.Pairings.MaxBy(pairing => pairing.Profit) is { } pairing && pairing.Profit > best.Profit
            ? $" Under the controller “{pairing.Controller.Label()}”, the plan of “{pairing.Strategy}” would earn "
                + $"{Amount(pairing.Profit)}."
            : "";

    private static string Lead(StrategyResult best, StrategyResult[] others) => others is [var next, ..]
        ? Amount(best.Profit - next.Profit) is var lead and not "0"
            ? $" That is {lead} more than “{next.Name}”."
            : $" “{next.Name}” earns as much."
        : "";
}
