using EnergyMesh.Optimization;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Solves the extensive form with OR-Tools. Of its solvers, GLOP and SCIP can be interrupted.</summary>
internal static class ExtensiveSolver
{
    private const int NodesToExplain = 100;

    // What the true cost of a quadratic curve may add to the gap that the solver sees.
    private const double TangentGap = 1e-4;

    /// <summary>The cheapest dispatch of a commitment or, if elastic, the nearest to feasible.</summary>
    /// <returns>Null if there is none, or time ran out.</returns>
    public static (Schedule Schedule, Prices Prices)? Dispatch(
        PowerSystem system, bool[][] on, double seconds, CancellationToken cancellation, bool isElastic = true)
    {
        var form = new ExtensiveForm(system, on, isElastic, cancellation);
        using var solver = Solver.CreateSolver("GLOP");
        var (variables, rows) = form.Model.Load(solver, cancellation);
        solver.SetSolverSpecificParametersAsString("use_dual_simplex: true change_status_to_imprecise: false");
        return Solve(solver, 0, seconds, cancellation) == Solver.ResultStatus.OPTIMAL
            ? (form.Schedule(Values(variables)), form.Prices(row => rows[row].DualValue() / form.Model.CostScale))
            : null;
    }

    /// <summary>Moves both bounds, or proves that no schedule exists.</summary>
    /// <returns>The marginal costs of the schedule that it found, if any.</returns>
    public static Prices? BranchAndBound(PowerSystem system, Bounds bounds, int mostNodes)
    {
        var (status, on, bound) = Branch(system, bounds, mostNodes, isElastic: false);
        bounds.CountIteration();
        if (status == Solver.ResultStatus.INFEASIBLE && bounds.Best is null)
        {
            bounds.IsInfeasible = true;
            on = Branch(system, bounds, NodesToExplain, isElastic: true).On;
        }

        // Where the running units are at a limit, an elastic program would give its penalty as the price.
        var exact = DispatchFound(isElastic: false) ?? DispatchFound(isElastic: true);
        bounds.Raise(bound);
        bounds.Offer(exact?.Schedule);
        bounds.IsInfeasible &= bounds.Best is null;
        bounds.IsSettled = status == Solver.ResultStatus.OPTIMAL && exact is { Schedule.IsFeasible: true };
        return exact?.Prices;

        // A linear program is more accurate than the search's own dispatch, and is worth a moment past the limit.
        (Schedule Schedule, Prices Prices)? DispatchFound(bool isElastic) =>
            on is null ? null : Dispatch(system, on, Math.Max(10, bounds.SecondsLeft), bounds.Cancellation, isElastic);
    }

    private static (Solver.ResultStatus Status, bool[][]? On, double Bound) Branch(
        PowerSystem system, Bounds bounds, int mostNodes, bool isElastic)
    {
        var form = new ExtensiveForm(system, null, isElastic, bounds.Cancellation);
        if (bounds.SecondsLeft <= 0)
        {
            return (Solver.ResultStatus.NOT_SOLVED, null, 0);
        }

        using var solver = Solver.CreateSolver("SCIP");
        var (variables, _) = form.Model.Load(solver, bounds.Cancellation);

        // SCIP would otherwise take Ctrl+C away from the host.
        solver.SetSolverSpecificParametersAsString($"limits/totalnodes = {mostNodes}\nmisc/catchctrlc = FALSE");
        if (bounds.Best is { } best && form.Hint(best).ToList() is { Count: > 0 } hint)
        {
            solver.SetHint(
                [.. hint.Select(entry => variables[entry.Variable])], [.. hint.Select(entry => entry.Value)]);
        }

        var status = Solve(solver, Math.Max(0, bounds.Tolerance - TangentGap), bounds.SecondsLeft, bounds.Cancellation);
        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? (status, form.Commitment(Values(variables)), solver.Objective().BestBound() / form.Model.CostScale)
            : (status, null, 0);
    }

    private static Solver.ResultStatus Solve(Solver solver, double gap, double seconds, CancellationToken cancellation)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        solver.SetTimeLimit((long)Math.Max(1, Math.Ceiling(1000 * seconds)));
        return Interruption.Run(() => solver.Solve(parameters), solver.InterruptSolve, cancellation);
    }

    private static double[] Values(Variable[] variables) =>
        Array.ConvertAll(variables, variable => variable.SolutionValue());
}
