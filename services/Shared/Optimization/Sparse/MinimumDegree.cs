using System.Runtime.InteropServices;

namespace EnergyMesh.Optimization;

/// <summary>An elimination order that keeps the factor of a sparse symmetric matrix sparse.</summary>
internal static class MinimumDegree
{
    /// <summary>Eliminates a node with the fewest neighbours, which become each other's, and repeats.</summary>
    /// <returns>Each node in its turn, with its neighbours at that time: the pattern of its column.</returns>
    public static List<(int Node, List<int> Neighbours)> Eliminate(
        int size, ReadOnlySpan<(int, int)> edges, CancellationToken cancellation)
    {
        var graph = new List<int>?[size];
        for (var node = 0; node < size; node++)
        {
            graph[node] = [];
        }

        foreach (var (first, second) in edges)
        {
            cancellation.ThrowIfCancellationRequested();
            Join(graph[first]!, second);
            Join(graph[second]!, first);
        }

        var queue = new PriorityQueue<int, long>(Enumerable.Range(0, size).Select(node => (node, Priority(node))));
        var order = new List<(int, List<int>)>(size);
        while (order.Count < size && queue.TryDequeue(out var node, out var priority))
        {
            if (graph[node] is not { } neighbours || priority != Priority(node))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            graph[node] = null;
            order.Add((node, neighbours));
            foreach (var neighbour in neighbours)
            {
                var theirs = graph[neighbour]!;
                var degree = theirs.Count;
                Replace(theirs, node, neighbours, except: neighbour);
                if (theirs.Count != degree)
                {
                    queue.Enqueue(neighbour, Priority(neighbour));
                }
            }
        }

        return order;

        long Priority(int node) => ((long)graph[node]!.Count * size) + node;
    }

    // Most lists are a few vectors long, so searching one is faster than hashing.
    private static void Join(List<int> neighbours, int node)
    {
        if (!CollectionsMarshal.AsSpan(neighbours).Contains(node))
        {
            neighbours.Add(node);
        }
    }

    private static void Replace(List<int> neighbours, int node, List<int> replacements, int except)
    {
        neighbours[neighbours.IndexOf(node)] = neighbours[^1];
        neighbours.RemoveAt(neighbours.Count - 1);
        foreach (var replacement in replacements)
        {
            if (replacement != except)
            {
                Join(neighbours, replacement);
            }
        }
    }
}
