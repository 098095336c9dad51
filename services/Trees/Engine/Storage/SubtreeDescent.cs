namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>
/// Nowak's descent (section 4.4). A step stores more at the root of a subtree and releases it at the subtree's leaves,
/// or the reverse, and the steepest such step is taken until none pays. Two things go beyond the paper. Only the nodes
/// that a step touches are brought up to date. And at a negative price the two machines swap places in (120)-(123),
/// which keeps each node's profit concave, so that the end is the optimum there too.
/// </summary>
internal sealed class SubtreeDescent
{
    // A slope this small against its own terms is rounding.
    private const double Flat = 1e-12;

    private readonly ScenarioTree tree;
    private readonly Reservoir reservoir;
    private readonly double[] weight;
    private readonly Margins margins;
    private readonly Tournament slopes;
    private readonly List<int> inner = [];
    private readonly List<int> ends = [];
    private long visits;

    public SubtreeDescent(ScenarioTree tree, Reservoir reservoir, double[] weight, Scratch scratch)
    {
        (this.tree, this.reservoir, this.weight) = (tree, reservoir, weight);
        Schedule = new StorageSchedule(scratch.Rent<double>);
        margins = new Margins(tree, reservoir, weight, Schedule.LevelMwh, scratch);
        slopes = new Tournament(tree.NodeCount);
    }

    public StorageSchedule Schedule { get; }

    /// <summary>Visits to nodes after which the best schedule so far is returned.</summary>
    public long VisitLimit { get; init; } = 1_000_000_000;

    /// <summary>Descends from the feasible levels nearest to <paramref name="start"/>, which may be empty.</summary>
    /// <returns>Whether the optimum came before the limit.</returns>
    public bool Solve(ReadOnlySpan<double> start, Action onStep, CancellationToken cancellation)
    {
        Schedule.Approach(tree, reservoir, start);
        for (var i = tree.NodeCount - 1; i >= 0; i--)
        {
            Update(tree.Order[i]);
        }

        while (slopes.Highest > 0 && visits < VisitLimit)
        {
            cancellation.ThrowIfCancellationRequested();
            var root = slopes.Winner;
            var (own, later) = margins.Update(root);
            var storesFirst = Slope(later.Gain, own.Cost) >= Slope(own.Gain, later.Cost);
            var length = FindSubtree(root, storesFirst);
            Move(storesFirst ? length : -length);
            onStep();
        }

        Schedule.FollowLevels(tree, reservoir, weight);
        return slopes.Highest <= 0;
    }

    private static double Slope(double gain, double cost) =>
        gain - cost > Flat * (Math.Abs(gain) + Math.Abs(cost)) ? gain - cost : 0;

    // Lists the nodes whose level moves and those that take up the change, and returns the step length (130), (137).
    private double FindSubtree(int root, bool storesFirst)
    {
        inner.Clear();
        ends.Clear();
        inner.Add(root);
        var length = margins.MachineRoom(root, storesFirst);
        for (var i = 0; i < inner.Count; i++)
        {
            var level = Schedule.LevelMwh[inner[i]];
            length = Math.Min(length, storesFirst ? reservoir.Capacity - level : level);
            foreach (var child in tree.Children(inner[i]))
            {
                var (own, best) = (margins.Own(child), margins.OfSubtree[child]);
                var endsHere = storesFirst ? own.Gain == best.Gain : own.Cost == best.Cost;
                (endsHere ? ends : inner).Add(child);
                length = endsHere ? Math.Min(length, margins.MachineRoom(child, !storesFirst)) : length;
            }
        }

        return length;
    }

    private void Move(double rise)
    {
        foreach (var node in inner)
        {
            Schedule.LevelMwh[node] = Math.Clamp(Schedule.LevelMwh[node] + rise, 0, reservoir.Capacity);
        }

        foreach (var node in ends)
        {
            Update(node);
        }

        for (var i = inner.Count - 1; i > 0; i--)
        {
            Update(inner[i]);
        }

        var above = inner[0];
        while (Update(above) && above != tree.Root)
        {
            above = tree.Parent[above];
        }
    }

    // Scores the node by (128) and (129), and says whether its parent must be brought up to date too.
    private bool Update(int node)
    {
        var before = margins.OfSubtree[node];
        var (own, later) = margins.Update(node);
        slopes.Set(node, Math.Max(Slope(later.Gain, own.Cost), Slope(own.Gain, later.Cost)));
        visits += 1 + tree.Children(node).Length;
        return margins.OfSubtree[node] != before;
    }
}
