using EnergyMesh.Trees.V1;

namespace EnergyMesh.Studies;

/// <summary>A tree that a service has accepted, arranged for tables and charts.</summary>
public sealed class TreeLayout
{
    private readonly int[] depth;
    private readonly int[] periodStart;

    // The nodes by period. Within a period, siblings stand together.
    private readonly int[] order;
    private readonly Range[] children;

    /// <param name="tree">The tree, or null for one scenario.</param>
    /// <param name="nodeCount">The length of the study's per-node lists.</param>
    public TreeLayout(Tree? tree, int nodeCount)
    {
        Parent = tree is null ? [.. Enumerable.Range(-1, nodeCount)] : tree.Parent;
        Probability = tree is null ? [.. Enumerable.Repeat(1.0, nodeCount)] : tree.Probability;
        (depth, order, children) = (new int[nodeCount], new int[nodeCount], new Range[nodeCount]);
        var (firstChild, nextSibling) = (new int[nodeCount + 1], new int[nodeCount]);
        Array.Fill(firstChild, -1);
        for (var node = nodeCount - 1; node >= 0; node--)
        {
            (nextSibling[node], firstChild[Parent[node] + 1]) = (firstChild[Parent[node] + 1], node);
        }

        order[0] = firstChild[0];
        for (var (i, count) = (0, 1); i < count; i++)
        {
            var (node, start) = (order[i], count);
            for (var child = firstChild[node + 1]; child >= 0; child = nextSibling[child])
            {
                (order[count++], depth[child]) = (child, depth[node] + 1);
            }

            children[node] = start..count;
        }

        var starts = Enumerable.Range(0, nodeCount).Where(i => i == 0 || depth[order[i]] != depth[order[i - 1]]);
        periodStart = [.. starts, nodeCount];
    }

    public IReadOnlyList<int> Parent { get; }

    public IReadOnlyList<double> Probability { get; }

    /// <summary>Each node's period, counted from 0.</summary>
    public IReadOnlyList<int> Period => depth;

    public int Root => order[0];

    public int NodeCount => order.Length;

    public int PeriodCount => periodStart.Length - 1;

    /// <summary>The last node of each scenario.</summary>
    public IReadOnlyList<int> Leaves => NodesIn(PeriodCount - 1);

    /// <summary>Such as "12 scenarios over 48 periods".</summary>
    public string Size => $"{Words.Count(Leaves.Count, "scenario")} over {Words.Count(PeriodCount, "period")}";

    /// <summary>The nodes of so many periods from this one on, as far as the horizon goes.</summary>
    public IReadOnlyList<int> NodesIn(int period, int count = 1) =>
        Slice(periodStart[period]..periodStart[Math.Min(period + count, PeriodCount)]);

    public IReadOnlyList<int> Children(int node) => Slice(children[node]);

    /// <summary>The nodes from the root to this one.</summary>
    public int[] PathTo(int node)
    {
        var path = new int[depth[node] + 1];
        for (; node >= 0; node = Parent[node])
        {
            path[depth[node]] = node;
        }

        return path;
    }

    /// <summary>The expectation in each period of a value at each node.</summary>
    public double[] Mean(IReadOnlyList<double> values)
    {
        var means = new double[PeriodCount];
        for (var node = 0; node < NodeCount; node++)
        {
            means[depth[node]] += Probability[node] * values[node];
        }

        return means;
    }

    /// <summary>For each node, the sum of the amounts from the root to it.</summary>
    public double[] Accumulate(Func<int, double> amountAt)
    {
        var sums = new double[NodeCount];
        foreach (var node in order)
        {
            sums[node] = amountAt(node) + (node == Root ? 0 : sums[Parent[node]]);
        }

        return sums;
    }

    /// <summary>
    /// For each rising level, the least value that has that share of these nodes' probability at or below it. Nodes of
    /// probability 0 do not count, so levels 0 and 1 give the range of what can happen.
    /// </summary>
    public double[] Quantiles(IEnumerable<int> nodes, IReadOnlyList<double> values, params double[] levels)
    {
        int[] likely = [.. nodes.Where(node => Probability[node] > 0)];
        var sorted = Array.ConvertAll(likely, node => values[node]);
        var chances = Array.ConvertAll(likely, node => Probability[node]);
        Array.Sort(sorted, chances);
        var (total, reached, i) = (chances.Sum(), chances[0], 0);
        return Array.ConvertAll(levels, level =>
        {
            while (i + 1 < sorted.Length && (level == 1 || reached < level * total))
            {
                reached += chances[++i];
            }

            return sorted[i];
        });
    }

    private ArraySegment<int> Slice(Range range) => new(order, range.Start.Value, range.End.Value - range.Start.Value);
}
