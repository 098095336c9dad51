using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Studies;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Whether the winner's lead is steady, or comes from a few days.</summary>
internal static class BacktestDayCharts
{
    private const int LongestLabel = 24;

    // Each line differs from the others in colour or in dashes. More than these could not be told apart.
    private static readonly (Ink Ink, string Dash)[] Pens =
        [(Ink.Plan, "solid"), (Ink.Contrast, "solid"), (Ink.Plan, "dot"), (Ink.Contrast, "dot"), (Ink.Given, "solid")];

    public static IEnumerable<Chart> Of(FirmingBacktestResult backtest)
    {
        var ranking = backtest.Ranking();
        List<string> dates = [.. backtest.Days.Select(day => day.Date)];
        return [Cumulative(backtest, ranking, dates), Daily(backtest, ranking[0], dates)];
    }

    private static Chart Cumulative(FirmingBacktestResult backtest, StrategyResult[] ranking, List<string> dates)
    {
        var shown = ranking.Length > Pens.Length ? $"the best {Pens.Length} strategies" : "each strategy";
        return new Chart(
            "cumulative",
            "Cumulative profit",
            $"What {shown} had earned by the end of each day.",
            Axes.Days(),
            Axes.UpFromZero("Profit"))
        {
            Traces =
            [
                Sum("Hindsight", backtest.Days.Select(day => day.HindsightProfit), (Ink.Given, "dash")),
                .. ranking.Take(Pens.Length)
                    .Select((one, i) => Sum(Label(one, i), one.Daily.Select(day => day.Profit), Pens[i])),
            ],
        };

        Scatter Sum(string name, IEnumerable<double> profits, (Ink Ink, string Dash) pen)
        {
            var line = Traces.Total(name, profits, pen.Ink).Along(dates);

            // One day makes no line.
            return (dates.Count == 1 ? line.Joined(pen.Ink) : line).Dashed(pen.Dash);
        }
    }

    private static Chart Daily(FirmingBacktestResult backtest, StrategyResult best, List<string> dates)
    {
        List<double> profits = [.. best.Daily.Select(day => day.Profit)];
        var hindsight = backtest.Days.Select(day => (day.Date, day.HindsightProfit));
        return new Chart(
            "daily",
            "Daily profit of the best",
            $"“{best.Name}” earns from {Amount(profits.Min())} to {Amount(profits.Max())} a day.",
            Axes.Days(),
            Axes.UpFromZero("Profit"))
        {
            Traces =
            [
                Traces.Bars(Label(best, 0), dates, profits, Ink.Plan),
                Traces.Points("Hindsight", [.. hindsight], Ink.Given, dates.Count > 60 ? 3 : 7)
                    .Shaped(SymbolEnum.Diamond),
            ],
        };
    }

    private static string Label(StrategyResult strategy, int index)
    {
        var letters = strategy.Name.EnumerateRunes().ToList();
        var name = letters.Count > LongestLabel ? $"{string.Concat(letters.Take(LongestLabel))}…" : strategy.Name;
        return Chart.Literal($"{index + 1}. {name}");
    }
}
