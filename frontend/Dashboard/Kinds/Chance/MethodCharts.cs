using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Studies;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using static EnergyMesh.Studies.ChanceWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>How a chance-constrained model was solved, and what other methods make of it.</summary>
internal static class MethodCharts
{
    private static readonly SymbolEnum[] Symbols =
    [
        SymbolEnum.Circle, SymbolEnum.Square, SymbolEnum.Diamond, SymbolEnum.TriangleUp, SymbolEnum.Star,
        SymbolEnum.TriangleDown, SymbolEnum.Cross, SymbolEnum.X,
    ];

    /// <summary>Nothing, unless there is a method to compare with.</summary>
    public static IEnumerable<Exhibit> Of(IList<MethodOutcome> outcomes, double promised, string objectiveTitle) =>
        outcomes.Count > 1 && outcomes.Any(ChanceWords.HasPlan)
            ? [Reliabilities(outcomes, promised, objectiveTitle), TradeOff(outcomes, promised, objectiveTitle)]
            : [];

    /// <summary>Nothing, unless the search took several steps.</summary>
    public static IEnumerable<Exhibit> Bounds(IList<BoundStep> history, string objectiveTitle)
    {
        if (history is not [_, .., { HasObjective: true } last])
        {
            return [];
        }

        var bounds = history.Select(step => (step.Iteration, step.Bound)).ToList();
        var plans = history.Where(step => step.HasObjective).Select(step => (step.Iteration, step.Objective)).ToList();
        var chart = new Chart(
            "bounds",
            "The bounds closing",
            $"After {Count(last.Iteration, "iteration")} the best plan has {Number(last.Objective)}, and none that "
                + $"keeps the promise can pass {Number(last.Bound)}.",
            Axes.Counting("Iteration", last.Iteration),
            Axes.Up(objectiveTitle, ",.6~r"))
        {
            Traces =
            [
                Traces.Points("Best plan so far", plans, Ink.Plan).Joined(Ink.Plan),
                Traces.Points("Bound", bounds, Ink.Contrast).Joined(Ink.Contrast).Shaped(SymbolEnum.Diamond),
            ],
        };
        return [chart];
    }

    private static Ranking Reliabilities(IList<MethodOutcome> outcomes, double promised, string objectiveTitle)
    {
        return new Ranking(
            "methods",
            "Which methods keep the promise",
            $"The solid bar is the simulated reliability, and the hatched one the risk. {Percent(promised)} was "
                + "promised. A grey method does not guarantee that, even where it happens to reach it.")
        {
            Rows = [.. outcomes.Select(Row)],
        };

        Ranking.Row Row(MethodOutcome outcome)
        {
            var (name, share) = (Name(outcome.Method), outcome.SimulatedReliability);
            var note = $"{objectiveTitle} {Number(outcome.Objective)} · "
                + (outcome.GuaranteesReliability ? "guaranteed" : "no guarantee");
            return outcome.HasPlan()
                ? new(name, Percent(share), note, share, 1 - share, InkOf(outcome))
                : new(name, "no plan", "", 0, 0, Ink.Given);
        }
    }

    private static Chart TradeOff(IList<MethodOutcome> outcomes, double promised, string objectiveTitle)
    {
        var planned = outcomes.Where(ChanceWords.HasPlan).ToList();
        double[] ends = [planned.Min(outcome => outcome.Objective), planned.Max(outcome => outcome.Objective)];
        var chart = new Chart(
            "trade-off",
            "What reliability costs",
            $"The plans lie between {Number(ends[0])} and {Number(ends[1])}. Those left of the line break the promise.",
            Axes.Across("Simulated reliability", Axes.Shares),
            Axes.Up(objectiveTitle, ",.6~r"))
        {
            Traces =
            [
                Traces.Line("Promised", ends, Ink.Contrast).Along([promised, promised]).Dashed().Thin(),
                .. planned.Select((one, i) => Traces
                    .Points(Name(one.Method), [(one.SimulatedReliability, one.Objective)], InkOf(one), size: 12)
                    .Shaped(Symbols[i % Symbols.Length])),
            ],
        };
        chart.Layout.HoverMode = HoverModeEnum.Closest;
        return chart;
    }

    private static Ink InkOf(MethodOutcome outcome) => outcome.GuaranteesReliability ? Ink.Plan : Ink.Given;
}
