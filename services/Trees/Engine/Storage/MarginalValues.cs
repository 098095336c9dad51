namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>
/// The multipliers of the energy balances, recovered from an optimal schedule by complementary slackness. Each lies
/// within its subtree's <see cref="Margin"/>, and the children's add up to their parent's unless the reservoir is full
/// or empty in between.
/// </summary>
internal static class MarginalValues
{
    /// <summary>Writes each node's multiplier, over its probability, to <paramref name="values"/>.</summary>
    public static void Find(
        ScenarioTree tree, Reservoir reservoir, double[] weight, double[] level, Span<double> values)
    {
        using var scratch = new Scratch(tree.NodeCount);
        var margins = new Margins(tree, reservoir, weight, level, scratch);
        var order = tree.Order;
        for (var i = order.Length - 1; i >= 0; i--)
        {
            margins.Update(order[i]);
        }

        var (gain, cost) = margins.OfSubtree[tree.Root];
        values[tree.Root] = double.IsFinite(gain) ? gain : double.IsFinite(cost) ? cost : 0;
        var probability = tree.Probability;
        foreach (var node in order)
        {
            var value = probability[node] > 0 ? values[node] / probability[node] : 0;
            if (!tree.IsLeaf(node))
            {
                Share(values[node], value, tree.Children(node), probability, margins.OfSubtree, values);
            }

            values[node] = value;
        }
    }

    // Each child takes its parent's value as far as its margin allows, and those with room make up the rest.
    private static void Share(
        double multiplier,
        double value,
        ReadOnlySpan<int> children,
        ReadOnlySpan<double> probability,
        Margin[] margins,
        Span<double> multipliers)
    {
        var rest = multiplier;
        foreach (var child in children)
        {
            var (gain, cost) = margins[child];
            multipliers[child] = double.MinNative(double.MaxNative(value * probability[child], gain), cost);
            rest -= multipliers[child];
        }

        var (limited, unlimited) = (0.0, 0.0);
        foreach (var child in children)
        {
            var room = Room(margins[child], multipliers[child], rest);
            limited += double.IsFinite(room) ? room : 0;
            unlimited += double.IsFinite(room) ? 0 : probability[child];
        }

        var taken = double.MinNative(Math.Abs(rest), limited);
        var ofRoom = limited > 0 ? taken / limited : 0;
        var ofProbability = unlimited > 0 ? (Math.Abs(rest) - taken) / unlimited : 0;
        foreach (var child in children)
        {
            var room = Room(margins[child], multipliers[child], rest);
            var part = double.IsFinite(room) ? ofRoom * room : ofProbability * probability[child];
            multipliers[child] += Math.CopySign(part, rest);
        }
    }

    private static double Room(Margin margin, double multiplier, double direction) =>
        double.MaxNative(0, direction > 0 ? margin.Cost - multiplier : multiplier - margin.Gain);
}
