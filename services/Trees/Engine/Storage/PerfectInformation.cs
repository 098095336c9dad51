namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>
/// The expected profit of a plant that knows its scenario from the start. The best profit up to a node, as a function
/// of the level there, is the same for every scenario through it, so one walk from the root solves them all.
/// </summary>
internal static class PerfectInformation
{
    private const int NodesBetweenChecks = 1024;

    public static double ExpectedProfit(
        ScenarioTree tree, Reservoir reservoir, ReadOnlySpan<double> price, CancellationToken cancellation)
    {
        // Seen forwards in time, a release lowers the level, so these curves are over minus the level.
        List<LevelCurve> curves = [new LevelCurve(reservoir)];
        curves[0].Reset(-reservoir.Initial);
        var order = tree.Order;
        var (top, expected) = (0, 0.0);
        for (var i = 0; i < order.Length; i++)
        {
            if (i % NodesBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            // The last child may use up its parent's curve. The others work on a copy.
            var node = order[i];
            if (!tree.IsLastChild(node))
            {
                if (++top == curves.Count)
                {
                    curves.Add(new LevelCurve(reservoir));
                }

                curves[top].CopyFrom(curves[top - 1]);
            }

            var (curve, periodsDone) = (curves[top], tree.Depth[node] + 1);
            var (lowest, highest) = reservoir.Window(periodsDone);
            curve.AddPeriod(price[node]);
            curve.Clip(-highest, -lowest);
            if (periodsDone == tree.PeriodCount)
            {
                expected += tree.Probability[node] * curve.LowestValue;
                top--;
            }
        }

        return expected;
    }
}
