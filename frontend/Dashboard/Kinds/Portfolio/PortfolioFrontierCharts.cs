using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.LayoutLib.XAxisLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>How the best mix and its variation change with the risk and with the total.</summary>
internal static class PortfolioFrontierCharts
{
    public static IEnumerable<Exhibit> Of(PortfolioStudy study, PortfolioResult mix)
    {
        var risks = Axes.Across("Accepted risk", ".3~p");
        risks.Type = TypeEnum.Log;
        risks.TickVals = Traces.Boxed(mix.RiskSweep.Select(point => point.ShortfallRisk));
        Sweep[] sweeps =
        [
            new("risk", mix.RiskSweep, point => point.ShortfallRisk, Percent, risks, study.ShortfallRisk),
            new(
                "total",
                mix.TotalSweep,
                point => point.TotalCapacityMw,
                total => $"{Amount(total)} MW",
                Axes.Across("Total capacity (MW)"),
                study.TotalCapacityMw),
        ];
        var reached = sweeps.Where(sweep => sweep.Reached.Count > 0).ToList();
        return [.. reached.Select(sweep => Curve(sweep, mix)), .. reached.Select(sweep => Shares(sweep, mix))];
    }

    private static Chart Curve(Sweep sweep, PortfolioResult mix)
    {
        var missed = sweep.Points.Where(point => !point.Feasible).Select(sweep.Place).ToList();
        (double, double)[] own = mix.CapacityMw.Count > 0 ? [(sweep.Own, Math.Sqrt(mix.ProductionVariance))] : [];
        return new Chart(
            $"{sweep.Noun}-frontier",
            $"Variation against the {sweep.Noun}",
            $"Each point is the steadiest mix for one {sweep.Noun}."
                + (missed.Count > 0 ? $" No mix was found for a {sweep.Noun} of {sweep.Show(missed.Max())}." : ""),
            sweep.Axis,
            Axes.Up("Year-to-year deviation (MW)"))
        {
            Traces =
            [
                Traces.Points("Best mixes", sweep.Reached.ConvertAll(Point), Ink.Plan).Joined(Ink.Plan),
                Traces.Points("This mix", own, Ink.Contrast, size: 14).Shaped(SymbolEnum.Diamond),
            ],
        };

        (double, double) Point(FrontierPoint point) => (sweep.Place(point), Math.Sqrt(point.ProductionVariance));
    }

    private static HeatMap Shares(Sweep sweep, PortfolioResult mix)
    {
        var points = sweep.Reached;
        var largest = points.Max(point => point.CapacityMw.Max() / point.TotalCapacityMw);
        var used = mix.Assets.Index().Where(asset => points.Exists(point => point.CapacityMw[asset.Index] > 0));
        return new HeatMap(
            $"{sweep.Noun}-mixes",
            $"The mix for each {sweep.Noun}",
            "Each asset's share of the total. One that never gets anything is not listed.")
        {
            IsWide = true,
            RowTitle = "Asset",
            ColumnTitle = sweep.Axis.Title.Text,
            Columns = points.ConvertAll(point => sweep.Show(sweep.Place(point))),
            Rows = [.. used.Select(asset => (asset.Item.Name, Cells(asset.Index)))],
        };

        IReadOnlyList<HeatMap.Cell?> Cells(int i) => [.. points.Select(point => Cell(point.CapacityMw[i], point))];

        HeatMap.Cell? Cell(double capacity, FrontierPoint point) => capacity == 0 ? null : new(
            Percent(capacity / point.TotalCapacityMw),
            $"{Amount(capacity)} MW",
            HeatMap.Shade(capacity / point.TotalCapacityMw, 0, largest),
            IsBest: false);
    }

    private sealed record Sweep(
        string Noun,
        IList<FrontierPoint> Points,
        Func<FrontierPoint, double> Place,
        Func<double, string> Show,
        XAxis Axis,
        double Own)
    {
        public List<FrontierPoint> Reached => [.. Points.Where(point => point.Feasible)];
    }
}
