using Google.OrTools.LinearSolver;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Solves the extensive form, or a restriction of it.</summary>
internal static class ExtensiveSolver
{
    private const int NodesToExplain = 100;

    // What the true cost of a quadratic curve may add to the gap that the solver sees.
    private const double TangentGap = 1e-4;

    // A linear program is more accurate than the search's own dispatch, and is worth this long past the time limit.
    private const double SecondsToDispatch = 10;

    /// <summary>The cheapest dispatch of a commitment or, if elastic, the nearest to feasible.</summary>
    /// <returns>Null if there is none, or time ran out.</returns>
    public static (Schedule Schedule, Prices Prices)? Dispatch(
        PowerSystem system, bool[][] on, double seconds, CancellationToken cancellation, bool isElastic = true)
    {
        var form = new ExtensiveForm(system, Restriction.To(on), isElastic, cancellation);
        return LinearSolvers.Simplex(form.Model, [], seconds, cancellation) is { } solution
            ? (form.Schedule(solution.Values), form.Prices(row => solution.Multipliers[row]))
            : null;
    }

    /// <summary>Moves both bounds, or proves that no schedule exists.</summary>
    /// <returns>The marginal costs of the schedule that it found, if any.</returns>
    public static Prices? BranchAndBound(PowerSystem system, Bounds bounds, int maxNodes, double tolerance)
    {
        var gap = Math.Max(0, tolerance - TangentGap);
        var form = new ExtensiveForm(system, null, isElastic: false, bounds.Cancellation);
        var search = Branch(form, bounds, new BranchingLimits(maxNodes, gap), bounds.Best);
        var found = search.Values;
        bounds.CountIteration();
        if (search.Status == Solver.ResultStatus.INFEASIBLE && bounds.Best is null)
        {
            bounds.IsInfeasible = true;
            form = new ExtensiveForm(system, null, isElastic: true, bounds.Cancellation);
            found = Branch(form, bounds, new BranchingLimits(NodesToExplain, gap), null).Values;
        }

        // Where the running units are at a limit, an elastic program would give its penalty as the price.
        var exact = DispatchFound(isElastic: false) ?? DispatchFound(isElastic: true);
        bounds.Raise(search.Bound);
        bounds.Offer(exact?.Schedule);
        bounds.IsInfeasible &= bounds.Best is null;
        bounds.IsSettled = search.Status == Solver.ResultStatus.OPTIMAL && exact is { Schedule.IsFeasible: true };
        return exact?.Prices;

        (Schedule Schedule, Prices Prices)? DispatchFound(bool isElastic) => found is null
            ? null
            : Dispatch(system, form.Commitment(found), DispatchTime(bounds), bounds.Cancellation, isElastic);
    }

    /// <summary>Searches a neighbourhood of a schedule. Its bound holds only there, and is not kept.</summary>
    /// <param name="system">The study.</param>
    /// <param name="bounds">The time that is left.</param>
    /// <param name="neighbourhood">The decisions that are fixed.</param>
    /// <param name="incumbent">A schedule in it. If that misses demand or reserve, the miss is minimised.</param>
    /// <param name="limits">When the search ends.</param>
    /// <returns>The best schedule that it found, and whether it reached its gap.</returns>
    public static (Schedule? Found, bool IsSolved) Improve(
        PowerSystem system, Bounds bounds, Restriction neighbourhood, Schedule incumbent, BranchingLimits limits)
    {
        var form = new ExtensiveForm(system, neighbourhood, isElastic: !incumbent.IsFeasible, bounds.Cancellation);
        var search = Branch(form, bounds, limits, incumbent);
        var values = search.Values is { } found
            ? Complete(form, form.Commitment(found), DispatchTime(bounds), bounds)
            : null;
        return (values is null ? null : form.Schedule(values), search.Status == Solver.ResultStatus.OPTIMAL);
    }

    private static double DispatchTime(Bounds bounds) => Math.Max(SecondsToDispatch, bounds.SecondsLeft);

    /// <summary>SCIP often fails to complete a commitment, so it is started from all the values of one.</summary>
    private static BranchingResult Branch(ExtensiveForm form, Bounds bounds, BranchingLimits limits, Schedule? start)
    {
        var values = start is null ? null : Complete(form, start.On, bounds.SecondsLeft, bounds);
        return LinearSolvers.BranchAndBound(form.Model, limits, values, bounds.SecondsLeft, bounds.Cancellation);
    }

    /// <summary>The values of all variables in the cheapest dispatch of a commitment.</summary>
    private static double[]? Complete(ExtensiveForm form, bool[][] on, double seconds, Bounds bounds) =>
        LinearSolvers.Simplex(form.Model, form.OpenCommitment(on), seconds, bounds.Cancellation)?.Values;
}
