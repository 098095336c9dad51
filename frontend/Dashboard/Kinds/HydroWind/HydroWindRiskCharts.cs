using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>How the plan can fail, and what a different promise would earn.</summary>
internal static class HydroWindRiskCharts
{
    public static IEnumerable<Chart> Of(HydroWindStudy study, HydroWindResult plan, TimeAxis time)
    {
        if (plan.WindPaths.Count > 0)
        {
            yield return WindPaths(study, plan, time, history: null);
        }

        if (plan.History is { WindPaths.Count: > 0 })
        {
            yield return WindPaths(study, plan, time, plan.History);
        }

        if (plan.Sweep.Any(point => point.Feasible))
        {
            yield return Curve(study, plan);
        }

        if (plan.Sweep.Any(point => point.HasHistoricalReliability))
        {
            yield return Calibration([.. plan.Sweep.Where(point => point.HasHistoricalReliability)]);
        }
    }

    private static Chart WindPaths(HydroWindStudy study, HydroWindResult plan, TimeAxis time, HistoricalCheck? history)
    {
        var paths = history?.WindPaths ?? plan.WindPaths;
        var covering = Supplies(plan, paths.Where(path => path.CoversDemand));
        var failing = Supplies(plan, paths.Where(path => !path.CoversDemand));
        var shortfalls = failing
            .SelectMany(supply => supply.Index().Where(point => point.Item < study.DemandMw[point.Index]).Take(1))
            .Select(point => (time.Label(point.Index), point.Item));
        var demand = Traces.Periods("Demand", study.DemandMw, Ink.Given);
        demand.Line.Width = 3;
        return new Chart(
            history is null ? "wind" : "history",
            history is null ? "Wind plus support against demand" : "The same on measured wind",
            history is null
                ? $"{failing.Count} of these {paths.Count} simulated wind paths fall short at least once. "
                    + $"In the full check, {Percent(1 - plan.SimulatedReliability)} do."
                : $"{failing.Count} of these {paths.Count} stretches of the history fall short at least once. "
                    + $"Of all {history.WindowCount:N0}, {Percent(1 - history.Reliability)} do.",
            time.Create(),
            NearDemand(study, [.. covering.Concat(failing).SelectMany(supply => supply)]))
        {
            Traces =
            [
                .. covering.Select((supply, i) => Traces.Strand("Covers", supply, Ink.Plan, i == 0)),
                .. failing.Select((supply, i) => Traces.Strand("Fails", supply, Ink.Contrast, i == 0)),
                demand,
                Traces.Points("First shortfall", [.. shortfalls], Ink.Contrast).Shaped(SymbolEnum.X),
            ],
        };
    }

    // Strong wind is several times the demand, and would squeeze the shortfalls into a few pixels.
    private static YAxis NearDemand(HydroWindStudy study, List<double> supplies)
    {
        var axis = Axes.UpFromZero("Power (MW)");
        var top = 2 * study.DemandMw.Max();
        if (top > supplies.Min() && top < supplies.Max())
        {
            axis.Range = [Math.Min(0, supplies.Min()), top];
        }

        return axis;
    }

    private static List<double[]> Supplies(HydroWindResult plan, IEnumerable<WindPath> paths) =>
        [.. paths.Select(path => path.PowerMw.Zip(plan.SupportMw, (wind, support) => wind + support).ToArray())];

    private static Chart Calibration(List<SweepPoint> points)
    {
        double[] promises = [.. points.Select(point => point.PromisedReliability)];
        return new Chart(
            "calibration",
            "Promises against history",
            "How often the plan for each promise covers demand on measured wind. Points below the dashes fall short.",
            Axes.Across("Promised reliability", Axes.Shares),
            Axes.Up("Share of the history covered", Axes.Shares))
        {
            Traces =
            [
                Traces.Line("Promised", promises, Ink.Given).Along(promises).Dashed(),
                Traces.Points("Measured", [.. promises.Zip(points.Select(one => one.HistoricalReliability))], Ink.Plan)
                    .Joined(Ink.Plan),
            ],
        };
    }

    private static Chart Curve(HydroWindStudy study, HydroWindResult plan)
    {
        var points = plan.Sweep.Where(point => point.Feasible).Select(one => (one.PromisedReliability, one.Profit));
        var limit = plan.HasMaxReliability ? $" The highest reliability found is {Percent(plan.MaxReliability)}." : "";
        return new Chart(
            "sweep",
            "Profit against reliability",
            $"Each point is the best plan found for one promise.{limit}",
            Axes.Across("Promised reliability", Axes.Shares),
            Axes.Up("Day-ahead profit"))
        {
            Traces =
            [
                Traces.Points("Best plans", [.. points], Ink.Plan).Joined(Ink.Plan),
                Traces.Points("This plan", [(study.Reliability, plan.Profit)], Ink.Contrast, size: 14)
                    .Shaped(SymbolEnum.Diamond),
            ],
        };
    }
}
