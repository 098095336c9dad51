using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Building;

/// <summary>Writes the nodes of a result, one period after another, and measures them against the fan.</summary>
internal sealed class GrowingTree
{
    private readonly Fan fan;
    private readonly ScenarioTreeResult result;
    private readonly int[] nodeOf;
    private readonly double[] squares;

    public GrowingTree(Fan fan, ScenarioTreeResult result)
    {
        (this.fan, this.result) = (fan, result);
        nodeOf = [.. Enumerable.Repeat(-1, fan.ScenarioCount)];
        squares = new double[fan.Names.Length];
        result.Tree = new Tree();
        result.Series.Add(
            fan.Names.Zip(fan.Spreads, (name, spread) => new NodeSeries { Name = name, Spread = spread }));
    }

    /// <summary>The squared differences so far, in units of scale, weighted by probability.</summary>
    public double Error => fan.Varying.Sum(series => squares[series] / (fan.Scales[series] * fan.Scales[series]));

    /// <summary>Adds a period before the first branching, with the fan's mean.</summary>
    public void AddTrunk(int period)
    {
        var node = AddNode(nodeOf[0], [.. fan.Names.Select((_, series) => fan.Mean(series, period))]);
        Pass(Enumerable.Range(0, fan.ScenarioCount), node, period);
        result.Tree.Probability[node] = 1;
    }

    /// <summary>Branches share a node for as long as their values agree, since nothing tells them apart yet.</summary>
    public void AddBranches(int period, IReadOnlyList<Branch> branches)
    {
        var nodes = new Dictionary<(int Parent, int Leader), int>(EqualityComparer<(int Parent, int Leader)>.Create(
            (one, other) => one.Parent == other.Parent && Values(one.Leader).SequenceEqual(Values(other.Leader)),
            key => Values(key.Leader).Aggregate(key.Parent, HashCode.Combine)));
        foreach (var (leader, scenarios) in branches)
        {
            if (!nodes.TryGetValue((nodeOf[leader], leader), out var node))
            {
                nodes[(nodeOf[leader], leader)] = node = AddNode(nodeOf[leader], [.. Values(leader)]);
            }

            Pass(scenarios, node, period);
        }

        IEnumerable<double> Values(int scenario) => fan.Names.Select((_, series) => fan.At(series, period)[scenario]);
    }

    public void Finish()
    {
        result.LeafOfScenario.Add(nodeOf);
        result.ScenarioCount = nodeOf.Distinct().Count();
        result.Distance = Math.Sqrt(Error / fan.PeriodCount / Math.Max(1, fan.Varying.Length));
        foreach (var (series, square) in result.Series.Zip(squares))
        {
            series.Distance = Math.Sqrt(square / fan.PeriodCount);
        }
    }

    private int AddNode(int parent, double[] values)
    {
        result.Tree.Parent.Add(parent);
        result.Tree.Probability.Add(0);
        foreach (var (series, value) in result.Series.Zip(values))
        {
            series.Values.Add(value);
        }

        return result.Tree.Parent.Count - 1;
    }

    private void Pass(IEnumerable<int> scenarios, int node, int period)
    {
        var probability = result.Tree.Probability[node];
        foreach (var scenario in scenarios)
        {
            nodeOf[scenario] = node;
            probability += fan.Probability[scenario];
            foreach (var series in fan.Varying)
            {
                var difference = fan.At(series, period)[scenario] - result.Series[series].Values[node];
                squares[series] += fan.Probability[scenario] * difference * difference;
            }
        }

        result.Tree.Probability[node] = Math.Min(1, probability);
    }
}
