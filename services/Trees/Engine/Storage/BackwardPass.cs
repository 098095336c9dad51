using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>
/// Solves Nowak's problem (49)-(55) exactly, by dynamic programming. The value of stored energy at a node is concave
/// and piecewise linear: add the children's curves, merge in the node's two machines, and clip to the reservoir.
/// Only two levels a node are kept, and they decide it. Solving again allocates nothing. One thread at a time.
/// </summary>
public sealed class BackwardPass
{
    private const int NodesBetweenChecks = 1024;

    private readonly ScenarioTree tree;
    private readonly Reservoir reservoir;
    private readonly StorageSchedule schedule;

    // One curve for each node on the way from the root that has some children done, and one for the node in hand.
    private readonly List<LevelCurve> curves = [];

    /// <summary>The plant must be valid, and able to reach its end level: see <see cref="StorageChecks"/>.</summary>
    public BackwardPass(ScenarioTree tree, StoragePlant plant, double periodHours)
        : this(tree, new Reservoir(plant, periodHours, tree.PeriodCount), new StorageSchedule(tree.NodeCount))
    {
    }

    internal BackwardPass(ScenarioTree tree, Reservoir reservoir, StorageSchedule schedule) =>
        (this.tree, this.reservoir, this.schedule) = (tree, reservoir, schedule);

    /// <summary>The best schedule. The next call overwrites it.</summary>
    /// <param name="weight">Probability times price at each node, of either sign.</param>
    /// <param name="cancellation">Stops the pass.</param>
    public StorageSchedule Solve(ReadOnlySpan<double> weight, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weight.Length, tree.NodeCount);

        // The machines' lists are free until the levels are known.
        var (fillTo, drainTo) = (schedule.PumpingMw, schedule.GenerationMw);
        FindTargets(weight, fillTo, drainTo, cancellation);
        SteerToTargets(weight, fillTo, drainTo);
        schedule.FollowLevels(tree, reservoir, weight);
        return schedule;
    }

    private void FindTargets(
        ReadOnlySpan<double> weight, double[] fillTo, double[] drainTo, CancellationToken cancellation)
    {
        var order = tree.Order;
        var depth = tree.Depth;
        var top = -1;
        for (var i = order.Length - 1; i >= 0; i--)
        {
            if (i % NodesBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            var node = order[i];
            if (depth[node] == tree.PeriodCount - 1)
            {
                if (++top == curves.Count)
                {
                    curves.Add(new LevelCurve(reservoir));
                }

                curves[top].Reset(reservoir.Final);
            }

            var curve = curves[top];
            (fillTo[node], drainTo[node]) = curve.AddPeriod(weight[node]);
            var (lowest, highest) = reservoir.Window(depth[node]);
            curve.Clip(lowest, highest);
            if (!tree.IsLastChild(node))
            {
                curves[--top].Add(curve);
            }
        }
    }

    private void SteerToTargets(ReadOnlySpan<double> weight, double[] fillTo, double[] drainTo)
    {
        var parent = tree.Parent;
        var (level, rise, fall) = (schedule.LevelMwh, reservoir.MaxRise, reservoir.MaxFall);
        foreach (var node in tree.Order)
        {
            var before = parent[node] < 0 ? reservoir.Initial : level[parent[node]];
            var unsteered = reservoir.GainsFromLosses(weight[node]) ? before + rise - fall : before;
            var wanted = double.MinNative(double.MaxNative(unsteered, fillTo[node]), drainTo[node]);
            var reached = double.MinNative(double.MaxNative(wanted, before - fall), before + rise);
            level[node] = double.ClampNative(reached, 0, reservoir.Capacity);
        }

        foreach (var leaf in tree.Leaves)
        {
            level[leaf] = reservoir.Final;
        }
    }
}
