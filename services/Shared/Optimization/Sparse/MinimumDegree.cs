namespace EnergyMesh.Optimization;

/// <summary>An elimination order that keeps the factor of a sparse symmetric matrix sparse.</summary>
internal static class MinimumDegree
{
    /// <summary>Eliminates a node with the fewest neighbours, which become each other's, and repeats.</summary>
    /// <returns>Each node in its turn, with its neighbours at that time: the pattern of its column.</returns>
    public static List<(int Node, HashSet<int> Neighbours)> Eliminate(int size, ReadOnlySpan<(int, int)> edges)
    {
        var graph = new HashSet<int>?[size];
        for (var node = 0; node < size; node++)
        {
            graph[node] = [];
        }

        foreach (var (first, second) in edges)
        {
            graph[first]!.Add(second);
            graph[second]!.Add(first);
        }

        var queue = new PriorityQueue<int, long>(size);
        for (var node = 0; node < size; node++)
        {
            queue.Enqueue(node, Priority(node));
        }

        var order = new List<(int, HashSet<int>)>(size);
        while (queue.TryDequeue(out var node, out var priority))
        {
            if (graph[node] is not { } neighbours || priority != Priority(node))
            {
                continue;
            }

            graph[node] = null;
            order.Add((node, neighbours));
            foreach (var neighbour in neighbours)
            {
                var theirs = graph[neighbour]!;
                foreach (var other in neighbours)
                {
                    theirs.Add(other);
                }

                theirs.Remove(neighbour);
                theirs.Remove(node);
                queue.Enqueue(neighbour, Priority(neighbour));
            }
        }

        return order;

        long Priority(int node) => ((long)graph[node]!.Count * size) + node;
    }
}
