using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>How a day can go badly, and the proof that no plan copes better.</summary>
internal static class FirmingRiskCharts
{
    public static IEnumerable<Chart> Of(FirmingPlanStudy study, FirmingPlanResult plan, TimeAxis time)
    {
        if (plan.WorstCase is not null)
        {
            yield return WorstPath(study, plan, time);
        }

        if (plan.Iterations.Count > 0)
        {
            yield return Bounds(plan);
        }

        if (plan.ScenarioProfits.Count > 0)
        {
            yield return Scenarios(plan);
        }
    }

    private static Chart WorstPath(FirmingPlanStudy study, FirmingPlanResult plan, TimeAxis time)
    {
        var (median, worst) = (plan.Schedule.AvailableKw, plan.WorstCase.AvailableKw);
        var drops = median.Zip(worst, (usual, low) => usual - low).Where(drop => drop > 1e-6).ToList();
        return new Chart(
            "worst",
            "Worst path against the median",
            $"The path that hurts this plan most is low in {Count(drops.Count, "period")}. It takes away "
                + $"{Amount(drops.Sum() * study.PeriodHours)} kWh, and {Amount(plan.Profit - plan.WorstCaseProfit)} "
                + "of the profit.",
            time.Create(),
            Axes.UpFromZero("Generation (kW)"))
        {
            Traces =
            [
                Traces.Steps("Median", median, Ink.Given),
                Traces.Steps("Low path", plan.LowKw, Ink.Given).Thin().Dashed("dot"),
                Traces.Area("Worst path", worst, Ink.Contrast),
            ],
        };
    }

    private static Chart Bounds(FirmingPlanResult plan)
    {
        var gap = Fixed(plan.UpperBound - plan.LowerBound, 2);
        return new Chart(
            "bounds",
            "Bounds closing",
            $"After {Count(plan.Iterations.Count, "iteration")}, no engagement can beat this one's worst case"
                + (gap == "0.00" ? "." : $" by more than {gap}."),
            Axes.Counting("Iteration", plan.Iterations.Count),
            AroundBounds(plan))
        {
            Traces =
            [
                Bound("Upper bound", bounds => bounds.Upper, Ink.Contrast, 14).Shaped(SymbolEnum.Diamond),
                Bound("Best plan so far", bounds => bounds.Lower, Ink.Plan, 7),
            ],
        };

        // A bound is infinite until the solver has found one.
        Scatter Bound(string name, Func<Bounds, double> side, Ink ink, int size)
        {
            var points = plan.Iterations.Select((bounds, i) => (X: i + 1, Y: side(bounds)));
            return Traces.Points(name, [.. points.Where(point => double.IsFinite(point.Y))], ink, size).Joined(ink);
        }
    }

    // Bounds that meet at once would otherwise have their rounding error fill the chart.
    private static YAxis AroundBounds(FirmingPlanResult plan)
    {
        var axis = Axes.Up("Worst-case profit");
        var (first, margin) = (plan.Iterations[0], Math.Max(0.01 * Math.Abs(plan.LowerBound), 0.1));
        if (first.Upper - first.Lower < margin)
        {
            axis.Range = [first.Lower - margin, first.Upper + margin];
        }

        return axis;
    }

    private static Chart Scenarios(FirmingPlanResult plan)
    {
        var count = plan.ScenarioProfits.Count;
        return new Chart(
            "scenarios",
            "Profit in each scenario",
            $"From {Amount(plan.ScenarioProfits.Min())} to {Amount(plan.ScenarioProfits.Max())}. Each is operated with "
                + "foresight, so a controller earns somewhat less.",
            Axes.Counting("Scenarios, the worst first", count),
            Axes.UpFromZero("Profit"))
        {
            Traces =
            [
                Traces.Bars("Profit", Enumerable.Range(1, count), plan.ScenarioProfits.Order(), Ink.Plan),
                Level("Mean", plan.ExpectedProfit, Ink.Given).Dashed(),
                Level("CVaR", plan.Cvar, Ink.Contrast).Dashed("dot"),
            ],
        };

        Scatter Level(string name, double profit, Ink ink) =>
            Traces.Line(name, [profit, profit], ink).Along([0.5, count + 0.5]);
    }
}
