using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;
using static Google.Protobuf.UnsafeCollectionOperations;

namespace EnergyMesh.Trees.Engine;

/// <summary>
/// A valid scenario tree in flat arrays. Nodes keep the numbers that the caller gave them, so a per-node list of a
/// study is indexed as it stands. It never changes, and threads may share it.
/// </summary>
public sealed class ScenarioTree
{
    public const int MaxNodes = 2_000_000;

    // Borrowed arrays are longer than their content.
    private readonly int[] parent;
    private readonly double[] probability;
    private readonly int[] firstChild;
    private readonly int[] children;
    private readonly int[] order;
    private readonly int[] depth;
    private readonly int[] leaves;
    private readonly int leafCount;

    private ScenarioTree(ReadOnlySpan<int> parents, ReadOnlySpan<double> probabilities, Scratch? scratch)
    {
        (NodeCount, Root) = (parents.Length, TreeChecks.FindRoot(parents));
        (parent, probability) = (New<int>(), New<double>());
        parents.CopyTo(parent);
        probabilities.CopyTo(probability);
        (firstChild, children, order, depth, leaves) = (New<int>(), New<int>(), New<int>(), New<int>(), New<int>());
        GroupByParent(parents, firstChild, children);
        leafCount = Walk();
        PeriodCount = depth[leaves[0]] + 1;

        T[] New<T>() => scratch?.Rent<T>() ?? new T[NodeCount + 1];
    }

    public int NodeCount { get; }

    public int PeriodCount { get; }

    public int Root { get; }

    /// <summary>Each node's parent, and -1 for the root.</summary>
    public ReadOnlySpan<int> Parent => parent.AsSpan(0, NodeCount);

    /// <summary>The probability of reaching each node. It may be 0.</summary>
    public ReadOnlySpan<double> Probability => probability.AsSpan(0, NodeCount);

    /// <summary>Each node's period, counted from 0.</summary>
    public ReadOnlySpan<int> Depth => depth.AsSpan(0, NodeCount);

    /// <summary>The nodes depth first: each is followed at once by its whole subtree, so parents come first.</summary>
    public ReadOnlySpan<int> Order => order.AsSpan(0, NodeCount);

    /// <summary>The last node of each scenario, as they stand in <see cref="Order"/>.</summary>
    public ReadOnlySpan<int> Leaves => leaves.AsSpan(0, leafCount);

    /// <summary>One scenario, whose nodes are its periods.</summary>
    public static ScenarioTree Chain(int periodCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(periodCount);
        var certain = new double[periodCount];
        Array.Fill(certain, 1);
        return new ScenarioTree([.. Enumerable.Range(-1, periodCount)], certain, scratch: null);
    }

    /// <exception cref="InvalidInputException">It is no scenario tree. Faults lie under the field "tree".</exception>
    public static ScenarioTree From(Tree message) => From(message, scratch: null);

    /// <summary>A tree that lasts as long as the memory that it borrows.</summary>
    internal static ScenarioTree From(Tree message, Scratch? scratch)
    {
        TreeChecks.CheckLengths(message);
        var tree = new ScenarioTree(AsSpan(message.Parent), AsSpan(message.Probability), scratch);
        TreeChecks.CheckShape(tree);
        TreeChecks.CheckProbabilities(tree);
        return tree;
    }

    /// <summary>A node's children, in rising order.</summary>
    public ReadOnlySpan<int> Children(int node) =>
        children.AsSpan(firstChild[node], firstChild[node + 1] - firstChild[node]);

    public bool IsLeaf(int node) => firstChild[node] == firstChild[node + 1];

    /// <summary>Whether <see cref="Order"/> has no sibling after this node.</summary>
    public bool IsLastChild(int node) => node == Root || children[firstChild[parent[node] + 1] - 1] == node;

    public Tree ToMessage() => new() { Parent = { Parent.ToArray() }, Probability = { Probability.ToArray() } };

    // A counting sort. The children of node n are children[first[n]..first[n + 1]].
    private static void GroupByParent(ReadOnlySpan<int> parent, int[] first, int[] children)
    {
        foreach (var above in parent)
        {
            if (above >= 0)
            {
                first[above]++;
            }
        }

        for (var node = 1; node <= parent.Length; node++)
        {
            first[node] += first[node - 1];
        }

        for (var node = parent.Length - 1; node >= 0; node--)
        {
            if (parent[node] >= 0)
            {
                children[--first[parent[node]]] = node;
            }
        }
    }

    // The nodes that wait for their turn are stacked at the far end of the array that the visited ones fill.
    private int Walk()
    {
        var visited = order.AsSpan(0, NodeCount);
        var (count, top, leavesFound) = (0, NodeCount, 0);
        visited[--top] = Root;
        while (top < visited.Length)
        {
            var node = visited[top++];
            visited[count++] = node;
            var below = Children(node);
            for (var i = below.Length - 1; i >= 0; i--)
            {
                visited[--top] = below[i];
                depth[below[i]] = depth[node] + 1;
            }

            if (below.IsEmpty)
            {
                leaves[leavesFound++] = node;
            }
        }

        return count == NodeCount ? leavesFound : throw TreeChecks.Cycle(Parent, CutOffNode());
    }

    private int CutOffNode() => Enumerable.Range(0, NodeCount).First(node => node != Root && depth[node] == 0);
}
