using EnergyMesh.Common.V1;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>Adds the days up, into a result that already has its days and their hindsight profit.</summary>
internal static class Scoreboard
{
    /// <param name="result">The result to complete.</param>
    /// <param name="contenders">What was tried.</param>
    /// <param name="scores">For each day, the score of each contender.</param>
    public static void Fill(FirmingBacktestResult result, List<Contender> contenders, DayScore[][] scores)
    {
        foreach (var (k, contender) in contenders.Index())
        {
            var own = Total(contender.Strategy.Name, [.. scores.Select(day => day[k])], result.HindsightProfit);
            if (contender.Cell is { } cell)
            {
                result.Grid.Add(new GridCell(cell)
                {
                    Profit = own.Profit,
                    HindsightShare = own.HindsightShare,
                    LargestGap = own.LargestGap,
                    DailyProfits = { own.Daily.Select(day => day.Profit) },
                });
            }
            else if (contender.IsPairing)
            {
                result.Pairings.Add(new Pairing
                {
                    Strategy = own.Name,
                    Controller = contender.Strategy.Controller,
                    Profit = own.Profit,
                    HindsightShare = own.HindsightShare,
                    DailyProfits = { own.Daily.Select(day => day.Profit) },
                    FinalShortfallKwh = own.FinalShortfallKwh,
                });
            }
            else
            {
                result.Strategies.Add(own);
            }
        }

        Describe(result, [.. scores.SelectMany(day => day.Where((_, k) => !contenders[k].IsPairing))]);
    }

    private static StrategyResult Total(string name, DayScore[] days, double hindsight)
    {
        var total = days.Select(day => day.Earnings).Sum();
        return new StrategyResult
        {
            Name = name,
            Profit = total.Profit,
            HindsightShare = hindsight > 0 ? total.Profit / hindsight : 0,
            Revenue = total.Revenue,
            UnderPenalty = total.UnderPenalty,
            OverPenalty = total.OverPenalty,
            WearCost = total.WearCost,
            Daily = { days.Select(day => day.Earnings) },
            LargestGap = days.Max(day => day.Gap),
            FinalShortfallKwh = days.Sum(day => day.FinalShortfallKwh),
        };
    }

    private static void Describe(FirmingBacktestResult result, DayScore[] all)
    {
        var (report, best) = (result.Report, result.Strategies.MaxBy(strategy => strategy.Profit)!);
        var late = all.Count(score => score.RanOutOfTime);
        var days = result.Days.Count == 1 ? "1 day" : $"{result.Days.Count} days";
        report.Termination = late > 0 ? Termination.LimitReached : Termination.Converged;
        report.IterationCount = all.Length;
        report.Detail = $"Over {days}, \"{best.Name}\" earns the most: {best.Profit:N2}, against "
            + $"{result.HindsightProfit:N2} with hindsight.";
        if (late > 0)
        {
            report.Warnings.Add($"Of {all.Length} plans, {late} reached a limit before their gap had closed.");
        }

        report.Warnings.Add(result.Strategies.Where(own => own.FinalShortfallKwh > 0).Select(own =>
            $"\"{own.Name}\" ends its days {own.FinalShortfallKwh:N1} kWh below the final charge in all. Its profit "
            + "includes what that energy earned."));
    }
}
