namespace EnergyMesh.Trees.Engine.Building;

/// <summary>
/// One stage of Heitsch and Römisch's forward construction. Every cluster keeps its most central scenario, and then
/// the scenario that lowers the total error most is added, whichever cluster it is in.
/// </summary>
internal static class ForwardSelection
{
    /// <summary>Selects until there are so many branches, or the error is within the allowance.</summary>
    public static void Run(
        IReadOnlyList<Cluster> clusters, int mostBranches, double allowance, CancellationToken cancellation)
    {
        // A gain only falls as others are selected, so an old one is an upper bound, and only the leader of the queue
        // need be measured again (Minoux's lazy greedy). The selections are those of measuring all every time.
        var queue = new PriorityQueue<Candidate, (double MinusGain, int Cluster, int Member)>();
        var (branches, error) = (clusters.Count, clusters.Sum(cluster => cluster.Error));
        foreach (var (index, cluster) in clusters.Index().Where(cluster => cluster.Item.Error > 0))
        {
            for (var member = 0; member < cluster.Count && branches < mostBranches; member++)
            {
                queue.Enqueue(new Candidate(cluster, MeasuredAt: 0), (double.NegativeInfinity, index, member));
            }
        }

        while (branches < mostBranches && error > allowance && queue.TryDequeue(out var candidate, out var rank))
        {
            cancellation.ThrowIfCancellationRequested();
            var cluster = candidate.Cluster;
            if (candidate.MeasuredAt == cluster.SelectedCount)
            {
                cluster.Select(rank.Member);
                (branches, error) = (branches + 1, clusters.Sum(one => one.Error));
            }
            else if (cluster.Gain(rank.Member) is > 0 and var gain)
            {
                queue.Enqueue(new Candidate(cluster, cluster.SelectedCount), rank with { MinusGain = -gain });
            }
        }
    }

    private readonly record struct Candidate(Cluster Cluster, int MeasuredAt);
}
