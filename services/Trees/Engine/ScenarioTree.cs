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

    private readonly int[] parent;
    private readonly double[] probability;
    private readonly int[] firstChild;
    private readonly int[] children;
    private readonly int[] order;
    private readonly int[] depth;
    private readonly int[] leaves;

    private ScenarioTree(int[] parent, double[] probability, int root)
    {
        (this.parent, this.probability, Root) = (parent, probability, root);
        (firstChild, children) = GroupByParent(parent);
        depth = new int[parent.Length];
        (order, leaves) = Walk();
        PeriodCount = depth[leaves[0]] + 1;
    }

    public int NodeCount => parent.Length;

    public int PeriodCount { get; }

    public int Root { get; }

    /// <summary>Each node's parent, and -1 for the root.</summary>
    public ReadOnlySpan<int> Parent => parent;

    /// <summary>The probability of reaching each node. It may be 0.</summary>
    public ReadOnlySpan<double> Probability => probability;

    /// <summary>Each node's period, counted from 0.</summary>
    public ReadOnlySpan<int> Depth => depth;

    /// <summary>The nodes depth first: each is followed at once by its whole subtree, so parents come first.</summary>
    public ReadOnlySpan<int> Order => order;

    /// <summary>The last node of each scenario, as they stand in <see cref="Order"/>.</summary>
    public ReadOnlySpan<int> Leaves => leaves;

    /// <summary>One scenario, whose nodes are its periods.</summary>
    public static ScenarioTree Chain(int periodCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(periodCount);
        var certain = new double[periodCount];
        Array.Fill(certain, 1);
        return new ScenarioTree([.. Enumerable.Range(-1, periodCount)], certain, root: 0);
    }

    /// <exception cref="InvalidInputException">It is no scenario tree. Faults lie under the field "tree".</exception>
    public static ScenarioTree From(Tree message)
    {
        TreeChecks.CheckLengths(message);
        var (parent, probability) = (AsSpan(message.Parent).ToArray(), AsSpan(message.Probability).ToArray());
        var tree = new ScenarioTree(parent, probability, TreeChecks.FindRoot(parent));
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

    public Tree ToMessage() => new() { Parent = { parent }, Probability = { probability } };

    // A counting sort. The children of node n are children[first[n]..first[n + 1]].
    private static (int[] First, int[] Children) GroupByParent(int[] parent)
    {
        var first = new int[parent.Length + 1];
        foreach (var above in parent)
        {
            if (above >= 0)
            {
                first[above]++;
            }
        }

        for (var node = 1; node < first.Length; node++)
        {
            first[node] += first[node - 1];
        }

        var children = new int[parent.Length - 1];
        for (var node = parent.Length - 1; node >= 0; node--)
        {
            if (parent[node] >= 0)
            {
                children[--first[parent[node]]] = node;
            }
        }

        return (first, children);
    }

    // The nodes that wait for their turn are stacked at the far end of the array that the visited ones fill.
    private (int[] Order, int[] Leaves) Walk()
    {
        var (visited, count, top) = (new int[NodeCount], 0, NodeCount);
        var leafCount = 0;
        for (var node = 0; node < NodeCount; node++)
        {
            leafCount += IsLeaf(node) ? 1 : 0;
        }

        var (ends, endCount) = (new int[leafCount], 0);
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
                ends[endCount++] = node;
            }
        }

        return count == NodeCount ? (visited, ends) : throw TreeChecks.Cycle(parent, CutOffNode());
    }

    private int CutOffNode() => Enumerable.Range(0, NodeCount).First(node => node != Root && depth[node] == 0);
}
