using EnergyMesh.Optimization;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// Relaxation induced neighbourhood search (Danna, Rothberg and Le Pape 2005) around an incumbent. Decisions on
/// which it agrees with the <see cref="PriceResponses"/> are fixed, and branch and bound finds the others. Where too
/// many are left for one program, the tree is taken in windows of neighbouring nodes.
/// </summary>
internal sealed class NeighbourhoodSearch(PowerSystem system, Guide guide, Bounds bounds, Random random)
{
    // The spread of the sampled prices, as a share of the dual's. It widens after each pass that gains little.
    // At the widest, most decisions near the margin are open.
    private const double NarrowestSpread = 0.02;
    private const double WidestSpread = 0.32;
    private const double Widening = 4;

    // The open decisions of a window. At the maximum, the root of SCIP's tree takes seconds. An open output adds about
    // a tenth as much to that time as an open commitment.
    private const double MinDecisions = 100;
    private const double MaxDecisions = 3000;
    private const double WeightOfOutput = 0.1;

    // A window that needs more nodes of branch and bound than this is too large.
    private const int MaxNodes = 100;

    private readonly PriceResponses responses = new(system, guide);
    private double decisionsPerWindow;

    /// <summary>Searches ever wider neighbourhoods, until the widest gains little.</summary>
    /// <param name="start">The first incumbent. If it misses demand or reserve, the search first mends that.</param>
    public void Descend(Schedule start)
    {
        var incumbent = start;
        decisionsPerWindow = MaxDecisions;
        for (var spread = NarrowestSpread; spread <= WidestSpread && !bounds.IsDone;)
        {
            responses.Sample(spread, random, bounds.Cancellation);
            var next = CoverTree(incumbent);

            // A pass gains little if it closes less than a tenth of the gap.
            var gainsMuch = next.IsFeasible && incumbent.Cost - next.Cost > (incumbent.Cost - bounds.Lower) / 10;
            spread *= gainsMuch ? 1 : Widening;
            incumbent = next;
        }
    }

    /// <summary>One pass, in which every node lies in at least one window.</summary>
    private Schedule CoverTree(Schedule incumbent)
    {
        int[] centres = [.. Enumerable.Range(0, system.NodeCount)];
        random.Shuffle(centres);
        var isCovered = new bool[system.NodeCount];
        foreach (var centre in centres.Where(node => !isCovered[node]).TakeWhile(_ => !bounds.IsDone))
        {
            var (window, decisions) = WindowAround(centre, incumbent);
            var (found, isSolved) =
                ExtensiveSolver.Improve(system, bounds, Restrict(incumbent, window), incumbent, LimitsFor(window));
            incumbent = found?.IsBetterThan(incumbent) is true ? found : incumbent;
            bounds.Offer(incumbent);
            bounds.CountIteration();

            // Windows grow slowly while they are solved, and shrink fast when one is not.
            var next = isSolved ? Math.Max(decisionsPerWindow, 1.25 * decisions) : decisions / 2;
            decisionsPerWindow = Math.Clamp(next, MinDecisions, MaxDecisions);
            foreach (var (node, isInside) in window.Index())
            {
                isCovered[node] |= isInside;
            }
        }

        return incumbent;
    }

    /// <summary>The nodes nearest to one, by breadth-first search, until they hold enough open decisions.</summary>
    private (bool[] Window, double Decisions) WindowAround(int centre, Schedule incumbent)
    {
        var window = new bool[system.NodeCount];
        var frontier = new Queue<int>([centre]);
        var decisions = 0.0;
        while (decisions < decisionsPerWindow && frontier.TryDequeue(out var node))
        {
            if (node >= 0 && !window[node])
            {
                window[node] = true;
                decisions += OpenDecisions(incumbent, node);
                frontier.Enqueue(system.Tree.Parent[node]);
                foreach (var child in system.Tree.Children(node))
                {
                    frontier.Enqueue(child);
                }
            }
        }

        return (window, decisions);
    }

    /// <summary>
    /// All windows together may leave a twentieth of the tolerance unproven. The search also ends at a cost that is
    /// within half the tolerance, since the first cost within all of it is often far from the best at hand.
    /// </summary>
    private BranchingLimits LimitsFor(bool[] window)
    {
        var share = system.Weight.Where((_, node) => window[node]).Sum() / system.Weight.Sum();
        var target = bounds.Lower * (1 + (bounds.Tolerance / 2));
        return new BranchingLimits(MaxNodes, share * bounds.Tolerance / 20) { Target = target };
    }

    private double OpenDecisions(Schedule incumbent, int node)
    {
        var count = WeightOfOutput * (1 + (3 * system.Plants.Length));
        for (var unit = 0; unit < system.Units.Length; unit++)
        {
            count += responses.AgreedCommitment(incumbent, unit, node) switch
            {
                null => 1,
                true when responses.OutputRange(incumbent, unit, node) is var range && range.Lower < range.Upper =>
                    WeightOfOutput,
                _ => 0,
            };
        }

        return count;
    }

    private Restriction Restrict(Schedule incumbent, bool[] window)
    {
        var units = new UnitRestriction[system.Units.Length];
        for (var unit = 0; unit < units.Length; unit++)
        {
            var on = new bool?[window.Length];
            var output = new Limits[window.Length];
            for (var node = 0; node < window.Length; node++)
            {
                on[node] = window[node] ? responses.AgreedCommitment(incumbent, unit, node) : incumbent.On[unit][node];
                output[node] = !window[node] ? Limits.Exactly(incumbent.Output[unit][node])
                    : on[node] is true ? responses.OutputRange(incumbent, unit, node)
                    : Limits.None;
            }

            units[unit] = new UnitRestriction(on, output);
        }

        return new Restriction(units) { PlantsFollow = (incumbent, window) };
    }
}
