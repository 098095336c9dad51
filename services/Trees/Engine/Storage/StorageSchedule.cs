namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>What a plant does at each node.</summary>
public sealed class StorageSchedule
{
    public StorageSchedule(int nodeCount)
        : this(() => new double[nodeCount])
    {
    }

    internal StorageSchedule(Func<double[]> newList) =>
        (GenerationMw, PumpingMw, LevelMwh) = (newList(), newList(), newList());

    public double[] GenerationMw { get; }

    public double[] PumpingMw { get; }

    /// <summary>The level at the end of each node's period.</summary>
    public double[] LevelMwh { get; }

    /// <summary>The sum over nodes of weight × hours × (generation - pumping).</summary>
    public double Profit { get; internal set; }

    /// <summary>Takes the feasible levels nearest to these, root first. Without any, it idles if it may.</summary>
    internal void Approach(ScenarioTree tree, Reservoir reservoir, ReadOnlySpan<double> wanted)
    {
        foreach (var node in tree.Order)
        {
            var before = node == tree.Root ? reservoir.Initial : LevelMwh[tree.Parent[node]];
            var level = wanted.IsEmpty ? before : wanted[node];
            var (lowest, highest) = reservoir.Window(tree.Depth[node] + 1);
            level = Math.Clamp(level, before - reservoir.MaxFall, before + reservoir.MaxRise);
            LevelMwh[node] = tree.IsLeaf(node) ? reservoir.Final : Math.Clamp(level, lowest, highest);
        }
    }

    /// <summary>Sets the machines, and the profit, to the best that follows the levels.</summary>
    internal void FollowLevels(ScenarioTree tree, Reservoir reservoir, ReadOnlySpan<double> weight)
    {
        var parent = tree.Parent;
        var (level, generation, pumping, profit) = (LevelMwh, GenerationMw, PumpingMw, 0.0);
        for (var node = 0; node < parent.Length; node++)
        {
            var before = parent[node] < 0 ? reservoir.Initial : level[parent[node]];
            (generation[node], pumping[node]) = reservoir.Dispatch(weight[node], level[node] - before);
            profit += weight[node] * (generation[node] - pumping[node]);
        }

        Profit = profit * reservoir.Hours;
    }
}
