using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>When the mix can fall short, in the model and in the history.</summary>
internal static class PortfolioRiskCharts
{
    private const double Deviations = 3;
    private const int LeastYears = 2;

    public static IEnumerable<Chart> Of(PortfolioStudy study, PortfolioResult mix)
    {
        if (mix.Days is { } days)
        {
            yield return Year(days);
            yield return DailyRisk(mix);
        }

        if (mix.History is { YearCount: >= LeastYears } history)
        {
            yield return Years(study, history);
        }

        if (mix.History?.Shape is { } shape)
        {
            yield return Quantiles(study, shape);
        }
    }

    private static Chart Year(DailyOutlook days)
    {
        var numbers = Numbers(days);
        var low = days.ProductionMw.Zip(days.MarginStandardDeviationMw, (mean, spread) => mean - (Deviations * spread));
        return new Chart(
            "year",
            "Production against demand",
            "A bad day lies three standard deviations of the margin below the mean. It comes once in 740 days.",
            Axes.Counting("Day", numbers.Count),
            Axes.UpFromZero("Power (MW)"))
        {
            Traces =
            [
                Traces.Line("Mean production", days.ProductionMw, Ink.Plan).Along(numbers),
                Traces.Line("On a bad day", low, Ink.Contrast).Along(numbers).Dashed(),
                Traces.Line("Demand to cover", days.DemandMw, Ink.Given).Along(numbers).Thin(),
            ],
        };
    }

    private static Chart DailyRisk(PortfolioResult mix)
    {
        var (numbers, risks) = (Numbers(mix.Days), mix.Days.ShortfallProbability);
        return new Chart(
            "daily-risk",
            "Risk on each day",
            $"Day {risks.IndexOf(risks.Max()) + 1} is the riskiest, at {Percent(risks.Max())}. The risk of at least "
                + $"one shortfall is {Percent(mix.ShortfallProbability)}.",
            Axes.Counting("Day", numbers.Count),
            Axes.Up("Chance of a shortfall", ".2~p"))
        {
            Traces =
            [
                Traces.Bars("Simulated", numbers, mix.Simulation.ShortfallShare, Ink.Plan),
                Traces.Line("Computed", risks, Ink.Contrast).Along(numbers).Thin(),
            ],
        };
    }

    private static Chart Years(PortfolioStudy study, PortfolioHindsight history)
    {
        var years = history.Years.Zip(history.YearMarginMw).ToLookup(year => year.Second >= 0);
        return new Chart(
            "history",
            "This mix in the history's years",
            $"It would have fallen short in {history.ShortYearCount} of {Count(history.YearCount, "year")}.",
            Axes.Counting("Year of the history", history.Years[^1]),
            Axes.Up(study.Coverage == Coverage.Daily ? "Margin on the worst day (MW)" : "Mean margin (MW)"))
        {
            Traces = [Bars("Covered", true, Ink.Plan), Bars("Short", false, Ink.Contrast)],
        };

        Plotly.Blazor.Traces.Bar Bars(string name, bool isCovered, Ink ink) => Traces.Bars(
            name, years[isCovered].Select(year => year.First), years[isCovered].Select(year => year.Second), ink);
    }

    private static Chart Quantiles(PortfolioStudy study, MarginShape shape) => new(
        "normality",
        "How normal is the margin?",
        $"The margins of {Count(shape.Count, study.Coverage == Coverage.Daily ? "day" : "year")}, in the model's "
            + "standard deviations. Points above the dashes on the left mean that bad times were milder than modelled.",
        Axes.Across("If it were normal"),
        Axes.Up("As measured"))
    {
        Traces =
        [
            Traces.Line("Normal", shape.NormalQuantiles, Ink.Given).Along(shape.NormalQuantiles).Dashed(),
            Traces.Points("Measured", [.. shape.NormalQuantiles.Zip(shape.MeasuredQuantiles)], Ink.Plan, size: 5),
        ],
    };

    private static List<int> Numbers(DailyOutlook days) => [.. Enumerable.Range(1, days.DemandMw.Count)];
}
