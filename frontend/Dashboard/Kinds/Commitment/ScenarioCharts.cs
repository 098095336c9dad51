using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.Trees.V1;
using Google.Protobuf.Collections;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>
/// A commitment in one scenario. Scenarios count from 1, the likeliest first. The charts do not grow with the study:
/// units are pooled in the stack and paged in the bars, and on a long horizon each step pools several periods.
/// </summary>
public sealed class ScenarioCharts
{
    private const int MostSteps = 700;
    private const int UnitsPerPage = 12;

    // From dark to light in two hues, so that neighbours in the stack differ.
    private static readonly Ink[] Layers =
    [
        new("#4a5a8f"), new("#2b83cf"), new("#7cb9ea"), new("#8d6bb8"),
        new("#c9a3dd"), new("#a8570b"), new("#dd7a0b"), new("#efb765"),
    ];

    private static readonly Ink Renewable = new("#58b08a");
    private static readonly Ink Water = new("#16a5b8");

    private readonly UnitCommitmentStudy study;
    private readonly UnitCommitmentResult plan;
    private readonly TreeLayout tree;
    private readonly TimeAxis time;
    private readonly int stride;
    private readonly int[] leaves;
    private readonly double[] demand;

    // The units that run at any node, the most used first.
    private readonly int[] used;

    // The same for the bars. On several pages, those that switch most come first.
    private readonly int[] barred;

    internal ScenarioCharts(Study whole, UnitCommitmentResult plan, TreeLayout tree)
    {
        (study, this.plan, this.tree) = (whole.UnitCommitment, plan, tree);
        stride = ((tree.PeriodCount - 1) / MostSteps) + 1;
        time = new TimeAxis(new Timeline(whole, study.PeriodHours * stride, ((tree.PeriodCount - 1) / stride) + 1));
        leaves = [.. tree.Leaves.OrderByDescending(leaf => tree.Probability[leaf])];
        var sums = tree.Accumulate(node => study.PeriodHours * study.DemandMw[node]);
        demand = Array.ConvertAll(leaves, leaf => sums[leaf]);
        used =
        [
            .. Enumerable.Range(0, plan.Units.Count)
                .Where(i => plan.Units[i].On.Contains(true))
                .OrderByDescending(i => tree.Mean(plan.Units[i].OutputMw).Sum() / study.Units[i].MaxMw),
        ];
        barred = used.Length <= UnitsPerPage ? used : [.. used.OrderByDescending(i => Switches(plan.Units[i].On))];
        Shortcuts =
        [
            ("Likeliest", 1),
            ("Highest demand", 1 + Array.IndexOf(demand, demand.Max())),
            ("Lowest demand", 1 + Array.IndexOf(demand, demand.Min())),
        ];
    }

    internal int Count => leaves.Length;

    internal int PageCount => ((used.Length - 1) / UnitsPerPage) + 1;

    internal IReadOnlyList<(string Label, int Scenario)> Shortcuts { get; }

    internal string Describe(int scenario) =>
        $"Scenario {scenario:N0} of {Count:N0} ends at node {leaves[scenario - 1]}. It has a chance of "
        + $"{Words.Percent(tree.Probability[leaves[scenario - 1]])}, and a demand of "
        + $"{Words.Amount(demand[scenario - 1])} MWh.";

    internal Chart Dispatch(int scenario)
    {
        var path = tree.PathTo(leaves[scenario - 1]);
        List<Scatter> traces = [.. Pools().Zip(Layers, (pool, ink) => Layer(
            Chart.Literal(study.UnitName(pool[0])) + (pool.Length > 1 ? $" and {pool.Length - 1} more" : ""),
            node => pool.Sum(i => plan.Units[i].OutputMw[node]),
            ink))];
        if (study.RenewableMw.Count > 0)
        {
            traces.Add(Layer("Renewables", node => plan.RenewableMw[node], Renewable));
        }

        if (plan.Plants.Count > 0)
        {
            traces.Add(Layer("Storage", node => plan.Plants.Sum(plant => plant.GenerationMw[node]), Water));
            var pumping = Along(node => -plan.Plants.Sum(plant => plant.PumpingMw[node]));
            traces.Add(Traces.Area("Pumping", pumping, Water).Thin());
        }

        traces.Add(Traces.Steps("Demand", Along(node => study.DemandMw[node]), Ink.Foreground));
        return Aligned("dispatch", "Stacked dispatch", Axes.UpFromZero("Power (MW)"), traces);

        double[] Along(Func<int, double> mw) => [.. path.Chunk(stride).Select(nodes => nodes.Average(mw))];

        Scatter Layer(string name, Func<int, double> mw, Ink ink)
        {
            var layer = Traces.Steps(name, Along(mw), ink);
            (layer.StackGroup, layer.FillColor, layer.Line.Width) = ("supply", ink.Faded(0.8), 0);
            return layer;
        }
    }

    /// <summary>A bar for each run of each unit on a page, counted from 1.</summary>
    internal Chart Commitment(int scenario, int page)
    {
        var steps = tree.PathTo(leaves[scenario - 1]).Chunk(stride).ToList();
        var units = barred.Skip((page - 1) * UnitsPerPage).Take(UnitsPerPage).ToList();
        var inks = Pools().Zip(Layers).SelectMany(pair => pair.First.Select(i => (i, pair.Second))).ToDictionary();
        var up = Axes.Up("");
        (up.Range, up.ShowGrid) = ([Math.Max(1, units.Count) - 0.6, -0.9], false);
        up.TickVals = Traces.Boxed(Enumerable.Range(0, units.Count));
        up.TickText = Traces.Boxed(units.Select(i => Chart.Literal(study.UnitName(i))));
        up.TickLabelPosition = Plotly.Blazor.LayoutLib.YAxisLib.TickLabelPositionEnum.Inside;
        (up.TickLabelStandoff, up.TickLabelShift) = (0, 13);
        var chart = Aligned("commitment", "When each unit runs", up, units.Select(Bars));
        chart.Layout.ShowLegend = false;
        return chart;

        Scatter Bars(int unit, int row)
        {
            bool[] runs = [false, .. steps.Select(nodes => nodes.Any(node => plan.Units[unit].On[node])), false];
            var edges = Enumerable.Range(0, steps.Count + 1).Where(step => runs[step] != runs[step + 1]);
            var points = edges.Chunk(2)
                .SelectMany(run => new[] { (run[0], row), (run[1], row), (run[1], double.NaN) }).ToList();
            var bars = Traces.Line(Chart.Literal(study.UnitName(unit)), points.Select(point => point.Item2), inks[unit])
                .Along(points.Select(point => time.Label(point.Item1)));
            (bars.Line.Width, bars.HoverInfo) = (9, HoverInfoFlag.Skip);
            return bars;
        }
    }

    private int Switches(RepeatedField<bool> on) =>
        Enumerable.Range(0, on.Count).Count(node => node != tree.Root && on[node] != on[tree.Parent[node]]);

    // The same margins put the two time axes one above the other.
    private Chart Aligned(string id, string title, Plotly.Blazor.LayoutLib.YAxis up, IEnumerable<Scatter> traces)
    {
        var chart = new Chart(id, title, "", time.Create(), up) { Traces = [.. traces] };
        (chart.Layout.Margin.L, chart.Layout.Margin.R) = (76, 24);
        return chart;
    }

    /// <summary>Neighbours in the order of use, in pools of about equal number.</summary>
    private IEnumerable<int[]> Pools() =>
        used.Index().GroupBy(pair => pair.Index * Math.Min(Layers.Length, used.Length) / used.Length, pair => pair.Item)
            .Select(Enumerable.ToArray);
}
