using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Planning.V1;
using Plotly.Blazor.LayoutLib;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using Plotly.Blazor.Traces.ScatterLib.MarkerLib;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>What is built, and why.</summary>
internal static class PortfolioMixCharts
{
    private const int MostLabelled = 12;

    public static IEnumerable<Exhibit> Of(PortfolioStudy study, PortfolioResult mix) =>
        mix.CapacityMw.Count > 0 ? [Capacities(study, mix), Yields(study, mix)] : [];

    private static Ranking Capacities(PortfolioStudy study, PortfolioResult mix)
    {
        var unused = mix.UnusedAssets.Count;
        return new Ranking(
            "mix",
            "Capacity of each asset",
            unused == 0 ? "Every asset is used." : $"The mix leaves out {unused} of the {mix.Assets.Count} assets.")
        {
            Rows = [.. mix.CapacityMw.Select(Row).OrderByDescending(row => row.Kept)],
        };

        Ranking.Row Row(double capacity, int i)
        {
            var isFull = study.Assets[i].HasMaxCapacityMw && capacity == study.Assets[i].MaxCapacityMw;
            var note = capacity == 0
                ? "gets nothing"
                : Percent(capacity / study.TotalCapacityMw) + (isFull ? " · at its limit" : "");
            return new(mix.Assets[i].Name, $"{Amount(capacity)} MW", note, capacity, 0, Ink.Plan);
        }
    }

    private static Chart Yields(PortfolioStudy study, PortfolioResult mix)
    {
        var total = study.TotalCapacityMw;
        var own = (Math.Sqrt(mix.ProductionVariance) / total, mix.ExpectedProductionMw / total);
        var across = Axes.Across("Its deviation from year to year", Axes.Shares);
        var widest = mix.Assets.Max(asset => asset.StandardDeviation);
        across.Range = [-0.05 * widest, 1.2 * widest];
        var chart = new Chart(
            "yield",
            "Yield against variation",
            "Assets whose good and bad years differ make a mix that is steadier than its parts.",
            across,
            Axes.Up("Capacity factor", Axes.Shares))
        {
            Traces =
            [
                Assets("Built", isBuilt: true, Ink.Plan),
                Assets("Left out", isBuilt: false, Ink.Given).Shaped(SymbolEnum.CircleOpen),
                Traces.Points("This mix", [own], Ink.Contrast, size: 14).Shaped(SymbolEnum.Diamond),
            ],
        };
        chart.Layout.HoverMode = HoverModeEnum.Closest;
        return chart;

        Scatter Assets(string name, bool isBuilt, Ink ink)
        {
            var some = mix.Assets.Where((_, i) => mix.CapacityMw[i] > 0 == isBuilt).ToList();
            var points = some.ConvertAll(asset => (asset.StandardDeviation, asset.MeanCapacityFactor));
            var trace = Traces.Points(name, points, ink);
            trace.TextArray = some.ConvertAll(asset => Chart.Literal(asset.Name));
            trace.TextPosition = TextPositionEnum.TopCenter;
            trace.TextFont = new() { Color = Ink.Given.Solid };
            trace.Mode = mix.Assets.Count <= MostLabelled ? ModeFlag.Markers | ModeFlag.Text : ModeFlag.Markers;
            return trace;
        }
    }
}
