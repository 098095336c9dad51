using EnergyMesh.Contracts;
using EnergyMesh.Optimization;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Runs GLOP or SCIP within a time limit, and stops it on cancellation.</summary>
internal sealed class OrToolsSolver(bool hasIntegers) : IDisposable
{
    // Presolve would lose the basis. SCIP would take Ctrl+C away from the host.
    private const string DualSimplex = "use_preprocessing: false use_dual_simplex: true";
    private const string PrimalSimplex = "use_preprocessing: false";
    private const string CarefulSimplex = "use_preprocessing: true solution_feasibility_tolerance: 1e-4";
    private const string Branching =
        "misc/catchctrlc = FALSE\nseparating/maxroundsroot = 5\npresolving/maxrestarts = 0";

    // The simplex can cycle on a degenerate program. It seldom needs as many iterations as the program has rows and
    // columns, so after that many, or this many for a small program, it starts afresh.
    private const int LeastIterationLimit = 10_000;

    public Solver Solver { get; } = Solver.CreateSolver(hasIntegers ? "SCIP" : "GLOP");

    public bool HasIntegers => hasIntegers;

    public bool HasPoint { get; private set; }

    public bool UsesPrimal { get; set; }

    public MasterStatus Solve(double relativeGap, Effort effort)
    {
        var iterations = Math.Max(LeastIterationLimit, Solver.NumConstraints() + Solver.NumVariables());
        var simplex = $"{(UsesPrimal ? PrimalSimplex : DualSimplex)} max_number_of_iterations: {iterations}";
        var status = Run(hasIntegers ? Branching : simplex, relativeGap, effort);
        var isStalled = !hasIntegers && status is Solver.ResultStatus.FEASIBLE or Solver.ResultStatus.NOT_SOLVED;
        if ((status == Solver.ResultStatus.ABNORMAL || isStalled) && !effort.IsSpent)
        {
            Solver.Reset();
            status = Run(hasIntegers ? Branching : CarefulSimplex, relativeGap, effort);
        }

        HasPoint = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        return status switch
        {
            Solver.ResultStatus.OPTIMAL => MasterStatus.Optimal,
            Solver.ResultStatus.INFEASIBLE => MasterStatus.Infeasible,
            Solver.ResultStatus.UNBOUNDED => MasterStatus.Unbounded,
            _ when status is Solver.ResultStatus.FEASIBLE or Solver.ResultStatus.NOT_SOLVED || effort.IsSpent =>
                MasterStatus.LimitReached,
            _ => throw new SolverException(
                "The linear solver lost its accuracy. Choose units in which the coefficients are nearer to 1."),
        };
    }

    public void Dispose() => Solver.Dispose();

    private Solver.ResultStatus Run(string settings, double relativeGap, Effort effort)
    {
        effort.Cancellation.ThrowIfCancellationRequested();
        if (effort.IsSpent)
        {
            return Solver.ResultStatus.NOT_SOLVED;
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, relativeGap);
        Solver.SetSolverSpecificParametersAsString(settings);
        Solver.SetTimeLimit((long)Math.Max(1, 1000 * effort.SecondsLeft) + 1);
        return Interruption.Run(() => Solver.Solve(parameters), Solver.InterruptSolve, effort.Cancellation);
    }
}
