using EnergyMesh.Optimization;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>When branch and bound ends. Unlike a time limit, these give the same result in every run.</summary>
/// <param name="MaxNodes">The most nodes of its tree.</param>
/// <param name="Gap">The relative gap at which it ends.</param>
internal sealed record BranchingLimits(int MaxNodes, double Gap)
{
    /// <summary>A cost that is good enough. With one, SCIP spends its time on solutions rather than on proof.</summary>
    public double? Target { get; init; }
}

/// <param name="Status">How the search ended.</param>
/// <param name="Values">The best solution, if it found any.</param>
/// <param name="Bound">No solution costs less.</param>
internal sealed record BranchingResult(Solver.ResultStatus Status, double[]? Values, double Bound);

/// <param name="Values">For each variable.</param>
/// <param name="Multipliers">For each row.</param>
internal sealed record SimplexSolution(double[] Values, double[] Multipliers);

/// <summary>Runs a <see cref="LinearModel"/> in OR-Tools. Of its solvers, GLOP and SCIP can be interrupted.</summary>
internal static class LinearSolvers
{
    // With SCIP's defaults, strong branching, cuts and restarts take most of the time and find no schedule. These
    // settings keep a short presolve and a few cuts at the root, and run SCIP's own RINS from the first node on.
    private const string HeuristicSettings = """
        presolving/maxrounds = 3
        presolving/maxrestarts = 0
        separating/maxroundsroot = 3
        separating/maxrounds = 0
        branching/pscost/priority = 100000
        heuristics/farkasdiving/freq = -1
        heuristics/rins/freq = 10
        heuristics/rins/nwaitingnodes = 0
        """;

    /// <summary>Solves the linear relaxation with some variables fixed, by the dual simplex method.</summary>
    /// <returns>Null if it has no solution, or time ran out.</returns>
    public static SimplexSolution? Simplex(
        LinearModel model, IEnumerable<(int Variable, double Value)> fixings, double seconds, CancellationToken token)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var (variables, rows) = model.Load(solver, token);
        foreach (var (variable, value) in fixings)
        {
            variables[variable].SetBounds(value, value);
        }

        solver.SetSolverSpecificParametersAsString("use_dual_simplex: true change_status_to_imprecise: false");
        return Solve(solver, 0, seconds, token) == Solver.ResultStatus.OPTIMAL
            ? new SimplexSolution(Values(variables), Array.ConvertAll(rows, row => row.DualValue() / model.CostScale))
            : null;
    }

    public static BranchingResult BranchAndBound(
        LinearModel model, BranchingLimits limits, double[]? start, double seconds, CancellationToken token)
    {
        if (seconds <= 0)
        {
            return new BranchingResult(Solver.ResultStatus.NOT_SOLVED, null, 0);
        }

        using var solver = Solver.CreateSolver("SCIP");
        var (variables, _) = model.Load(solver, token);

        // SCIP would otherwise take Ctrl+C away from the host.
        var settings = $"limits/totalnodes = {limits.MaxNodes}\nmisc/catchctrlc = FALSE\n";
        if (limits.Target is { } target)
        {
            settings += $"limits/primal = {target * model.CostScale:R}\n{HeuristicSettings}";
        }

        solver.SetSolverSpecificParametersAsString(settings);
        if (start is { Length: > 0 })
        {
            solver.SetHint([.. variables], start);
        }

        var status = Solve(solver, limits.Gap, seconds, token);
        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? new BranchingResult(status, Values(variables), solver.Objective().BestBound() / model.CostScale)
            : new BranchingResult(status, null, 0);
    }

    private static Solver.ResultStatus Solve(Solver solver, double gap, double seconds, CancellationToken token)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        solver.SetTimeLimit((long)Math.Max(1, Math.Ceiling(1000 * seconds)));
        return Interruption.Run(() => solver.Solve(parameters), solver.InterruptSolve, token);
    }

    private static double[] Values(Variable[] variables) =>
        Array.ConvertAll(variables, variable => variable.SolutionValue());
}
