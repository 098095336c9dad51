using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using Plotly.Blazor.Traces.ScatterLib.LineLib;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>
/// Charts of a tree and of values at its nodes. Their size does not grow with the tree: scenarios are summed up in
/// bands, and on a long horizon each step pools several periods.
/// </summary>
internal sealed class TreeCharts
{
    private const int MostSteps = 1000;
    private const int MostStrandPoints = 6000;

    private readonly TreeLayout tree;
    private readonly int stride;
    private readonly int stepCount;
    private readonly TimeAxis time;

    public TreeCharts(Study study, double periodHours, TreeLayout tree)
    {
        this.tree = tree;
        stride = ((tree.PeriodCount - 1) / MostSteps) + 1;
        stepCount = ((tree.PeriodCount - 1) / stride) + 1;
        time = new TimeAxis(new Timeline(study, periodHours * stride, stepCount));
    }

    /// <summary>How to read a fan, for the help of a group of them.</summary>
    public string Help => (HasBands ? "The line is the mean, and the bands are weighted by probability." : "")
        + (stride > 1 ? $" Each step pools {stride:N0} periods." : "");

    private bool HasBands => tree.Leaves.Count > 1 || stride > 1;

    /// <summary>The mean of a value at each node over time, within its range and its middle 80%.</summary>
    public Chart Fan(string id, string title, string caption, Quantity quantity, bool isWide = false) =>
        new(id, title, caption, time.Create(), Axes.Up(quantity.Axis))
        {
            IsWide = isWide,
            Traces = [.. FanTraces(quantity)],
        };

    /// <summary>Where the tree branches, and how likely each branch is.</summary>
    public Chart Shape()
    {
        var drawing = new TreeDrawing(tree);
        var up = Axes.Up("");
        up.Visible = false;
        var part = drawing.TipCount < tree.Leaves.Count ? " Only the likeliest splits are drawn." : "";
        var caption = $"{tree.Size}, in {Words.Count(tree.NodeCount, "node")}. A thicker branch is likelier.{part}";
        var lines = drawing.Branches.GroupBy(branch => 1 + (int)(5 * Math.Sqrt(branch.Probability)));
        var chart = new Chart("tree", "The tree", caption, time.Create(), up) { Traces = [.. lines.Select(Lines)] };
        chart.Layout.ShowLegend = false;
        return chart;

        Scatter Lines(IGrouping<int, DrawnBranch> branches)
        {
            var points = branches.SelectMany(branch => branch.Points.Append((0, double.NaN))).ToList();
            var trace = Traces.Line("Branches", points.Select(point => point.Item2), Ink.Plan)
                .Along(points.Select(point => time.Label((point.Item1 + stride - 1) / stride)));
            (trace.Line.Width, trace.HoverInfo) = (branches.Key, HoverInfoFlag.Skip);
            return trace;
        }
    }

    private IEnumerable<ITrace> FanTraces(Quantity quantity)
    {
        var (values, ink) = (quantity.Values, quantity.Ink);
        List<Scatter> traces = [];
        if (HasBands)
        {
            var ranges = Enumerable.Range(0, stepCount)
                .Select(step => tree.Quantiles(tree.NodesIn(step * stride, stride), values, 0, 0.1, 0.9, 1))
                .ToList();
            traces.AddRange(Traces.Band("Range", Edge(0), Edge(3), ink.Faded(0.14)));
            traces.AddRange(Traces.Band("10% to 90%", Edge(1), Edge(2), ink.Faded(0.26)));

            List<double> Edge(int level) => ranges.ConvertAll(range => range[level]);
        }

        var means = tree.Mean(values).Chunk(stride).Select(periods => periods.Average());
        traces.Add(Traces.Steps(HasBands ? "Mean" : quantity.Axis, [.. means], ink));
        if (quantity.Initial is { } initial)
        {
            foreach (var trace in traces)
            {
                (trace.Y, trace.Line.Shape) = ([initial, .. trace.Y.SkipLast(1)], ShapeEnum.Linear);
            }
        }

        return quantity.ShowsScenarios && stride == 1 && HasBands ? traces.Prepend(Strands(quantity)) : traces;
    }

    // The likeliest scenarios, as one line with gaps.
    private Scatter Strands(Quantity quantity)
    {
        var leaves = tree.Leaves.OrderByDescending(leaf => tree.Probability[leaf])
            .Take(Math.Min(50, MostStrandPoints / tree.PeriodCount))
            .ToList();
        var values = leaves.SelectMany(leaf =>
            tree.PathTo(leaf).Append(leaf).Select(node => quantity.Values[node]).Append(double.NaN));
        var places = leaves.SelectMany(_ => Enumerable.Range(0, stepCount + 1).Append(stepCount).Select(time.Label));
        var name = leaves.Count < tree.Leaves.Count ? $"{leaves.Count} likeliest scenarios" : "Scenarios";
        var trace = Traces.Line(name, values, Ink.Given).Along(places);
        trace.Line = new() { Color = Ink.Given.Faded(0.45), Width = 1, Shape = ShapeEnum.Hv };
        trace.HoverInfo = HoverInfoFlag.Skip;
        return trace;
    }
}

/// <summary>A value at each node, and how to draw it.</summary>
/// <param name="Axis">Its name and unit, as Plotly's HTML.</param>
/// <param name="Values">One for each node.</param>
/// <param name="Ink">Its colour.</param>
internal sealed record Quantity(string Axis, IReadOnlyList<double> Values, Ink Ink)
{
    /// <summary>For a level, which is reached at the end of each period: what it was before the first.</summary>
    public double? Initial { get; init; }

    /// <summary>Whether some scenarios are drawn too. Not for a level.</summary>
    public bool ShowsScenarios { get; init; }
}
