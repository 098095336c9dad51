using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>Both plans' profits, under prices aimed at each of them in turn.</summary>
internal static class HydroWindStressCharts
{
    public const string Help =
        "Suppose that intraday power costs twice the day-ahead price whenever one plan falls short, and is worth "
        + "nothing otherwise. The risk-neglecting plan sells for the highest day-ahead profit and promises nothing.";

    public static IEnumerable<Chart> Of(StressTestResult? stress)
    {
        if (stress is null)
        {
            return [];
        }

        var (first, second) = (stress.AgainstRiskNeglecting, stress.AgainstPlan);
        ProfitSample[] samples = [first.Plan, first.RiskNeglecting, second.Plan, second.RiskNeglecting];
        var bins = new Histogram([.. samples.SelectMany(sample => sample.Profits)]);
        return
        [
            Profits("stress-neglecting", "Prices spike against the risk-neglecting plan", first, bins),
            Profits("stress-plan", "Prices spike against this plan", second, bins),
        ];
    }

    private static Chart Profits(string id, string title, StressOutcome outcome, Histogram bins) => new(
        id,
        title,
        $"This plan earns {Spread(outcome.Plan)}; the risk-neglecting plan {Spread(outcome.RiskNeglecting)}.",
        Axes.Across("Day-ahead plus intraday profit", ",.0f"),
        Axes.Up("Share of scenarios", Axes.Shares))
    {
        Traces =
        [
            bins.Bars("This plan", outcome.Plan.Profits, Ink.Plan),
            bins.Bars("Risk-neglecting plan", outcome.RiskNeglecting.Profits, Ink.Contrast, isHatched: true),
        ],
    };

    private static string Spread(ProfitSample sample) =>
        $"{Amount(sample.Mean)} on average and {Amount(sample.Worst)} at worst";
}
