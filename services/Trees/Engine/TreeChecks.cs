using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine;

/// <summary>Refuses lists that are no scenario tree, and names the node at fault.</summary>
internal static class TreeChecks
{
    // Thirds written to six digits pass, and a scenario that was left out does not.
    private const double RelativeTolerance = 1e-5;
    private const double AbsoluteTolerance = 1e-12;

    public static void CheckLengths(Tree tree)
    {
        var count = tree.Parent.Count;
        if (count is 0 or > ScenarioTree.MaxNodes)
        {
            throw new InvalidInputException(
                "tree.parent", $"has {count} nodes; it must have 1 to {ScenarioTree.MaxNodes}.");
        }

        if (tree.Probability.Count != count)
        {
            throw new InvalidInputException(
                "tree.probability",
                $"has length {tree.Probability.Count}, but tree.parent has length {count}; they must be the same.");
        }
    }

    public static int FindRoot(ReadOnlySpan<int> parent)
    {
        var root = -1;
        for (var node = 0; node < parent.Length; node++)
        {
            if (parent[node] < -1 || parent[node] >= parent.Length)
            {
                throw ParentFault(
                    node,
                    $"is {parent[node]}; the parent of node {node} must be a node from 0 to {parent.Length - 1}, "
                    + "or -1 for the root.");
            }

            if (parent[node] == -1)
            {
                root = root < 0
                    ? node
                    : throw ParentFault(node, $"is -1, so node {node} is a second root beside node {root}.");
            }
        }

        return root >= 0 ? root : throw Cycle(parent, 0);
    }

    /// <summary>The cycle above a node that does not descend from the root.</summary>
    public static InvalidInputException Cycle(ReadOnlySpan<int> parent, int cutOff)
    {
        var (seen, node) = (new bool[parent.Length], cutOff);
        while (!seen[node])
        {
            seen[node] = true;
            node = parent[node];
        }

        return ParentFault(
            node,
            $"is {parent[node]}, which makes node {node} its own ancestor. A tree has no cycle: every node must "
            + "descend from one root, whose parent is -1.");
    }

    public static void CheckShape(ScenarioTree tree)
    {
        var depth = tree.Depth;
        var first = tree.Leaves[0];
        foreach (var leaf in tree.Leaves)
        {
            if (depth[leaf] != depth[first])
            {
                var (early, late) = depth[leaf] < depth[first] ? (leaf, first) : (first, leaf);
                throw ParentFault(
                    early,
                    $"makes node {early} a leaf at depth {depth[early]}, but node {late} is a leaf at depth "
                    + $"{depth[late]}; every scenario must have the same number of periods.");
            }
        }
    }

    public static void CheckProbabilities(ScenarioTree tree)
    {
        var probability = tree.Probability;
        for (var node = 0; node < probability.Length; node++)
        {
            if (probability[node] is not (>= 0 and <= 1 + RelativeTolerance))
            {
                throw ProbabilityFault(tree, node, $"the probability of node {node} must be from 0 to 1.");
            }
        }

        if (!Agree(1, probability[tree.Root]))
        {
            throw ProbabilityFault(tree, tree.Root, $"node {tree.Root} is the root, so it must be 1.");
        }

        for (var node = 0; node < probability.Length; node++)
        {
            var sum = 0.0;
            foreach (var child in tree.Children(node))
            {
                sum += probability[child];
            }

            if (!tree.IsLeaf(node) && !Agree(probability[node], sum))
            {
                throw ProbabilityFault(
                    tree,
                    node,
                    $"the children of node {node} must add up to that, but add up to {sum:G10}. Give the probability "
                    + "of reaching each node from the root, not from its parent.");
            }
        }
    }

    private static bool Agree(double wanted, double sum) =>
        Math.Abs(sum - wanted) <= (RelativeTolerance * wanted) + AbsoluteTolerance;

    private static InvalidInputException ParentFault(int node, string description) =>
        new($"tree.parent[{node}]", description);

    private static InvalidInputException ProbabilityFault(ScenarioTree tree, int node, string rule) =>
        new($"tree.probability[{node}]", $"is {tree.Probability[node]:G10}; {rule}");
}
