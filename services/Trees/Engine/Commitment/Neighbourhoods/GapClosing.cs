namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// Goes on where the relaxation leaves a gap, until the gap closes or the time is used. Neighbourhood search lowers
/// the cost. Only branch and bound on the whole extensive form can raise the bound further, or prove infeasibility.
/// </summary>
internal sealed class GapClosing(PowerSystem system, Guide guide, Bounds bounds, Random random)
{
    // Up to this many nodes times units and plants, the whole study is no harder than a neighbourhood.
    private const int SmallSize = 600;
    private const int ExactNodeLimit = 20;

    // Above this size, SCIP spends minutes on the root of its tree.
    private const int MaxBranchingSize = 6000;

    // A descent soon ends in a local optimum. Another from the start draws other prices, and may end elsewhere.
    // The root of branch and bound takes about as long as one restart for each thousand of size.
    private const int SizePerRestart = 1000;
    private const int MaxRestarts = 3;

    // Branch and bound starts afresh in each round. Growing its limit this fast wastes at most a third of its work.
    private const int NodeLimitGrowth = 4;

    private readonly List<string> methods = [];

    /// <summary>What has run, in the words of the report.</summary>
    public string Method => string.Join(" and ", methods.Distinct());

    /// <summary>Without a feasible schedule, the search starts from the one that misses least.</summary>
    private Schedule Incumbent => bounds.Best ?? bounds.Nearest!;

    public static bool IsSmall(PowerSystem system) => system.Size <= SmallSize;

    public static bool MayBranch(PowerSystem system) => system.Size <= MaxBranchingSize;

    public void Run()
    {
        if (IsSmall(system))
        {
            // Most small studies are solved exactly within the first nodes, so those do not stop at the tolerance.
            BranchAndBound(ExactNodeLimit, tolerance: 0);
            BranchAndBound(int.MaxValue, bounds.Tolerance);
            return;
        }

        var neighbourhoods = new NeighbourhoodSearch(system, guide, bounds, random);
        var repaired = Incumbent;

        // A node's work grows about with the square of the size, and the largest study starts with the root alone.
        var firstNodeLimit = Math.Max(1, Math.Pow((double)MaxBranchingSize / system.Size, 2));
        for (var nodeLimit = firstNodeLimit; !bounds.IsDone; nodeLimit *= NodeLimitGrowth)
        {
            methods.Add("neighbourhood search");
            bounds.Begin("Searching neighbourhoods of the schedule", until: 0.95, expectedIterations: 20);
            neighbourhoods.Descend(Incumbent);

            // A study that still has no schedule may well have none, and no restart can prove that.
            var restartCount = bounds.Best is null && MayBranch(system)
                ? 0
                : Math.Min(MaxRestarts, system.Size / SizePerRestart);
            for (var restart = 0; restart < restartCount; restart++)
            {
                neighbourhoods.Descend(repaired);
            }

            if (MayBranch(system))
            {
                BranchAndBound((int)Math.Min(nodeLimit, int.MaxValue), bounds.Tolerance);
            }
        }
    }

    private void BranchAndBound(int maxNodes, double tolerance)
    {
        if (!bounds.IsDone)
        {
            methods.Add("branch and bound");
            bounds.Begin("Branching on the extensive form", until: 0.95);
            ExtensiveSolver.BranchAndBound(system, bounds, maxNodes, tolerance);
        }
    }
}
