using EnergyMesh.Contracts;
using EnergyMesh.Optimization;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// A linear program to minimise, which may be changed and solved again from its last basis. GLOP solves it, or SCIP if
/// it has integers. An instance serves one thread at a time.
/// </summary>
internal sealed class LinearMaster : IDisposable
{
    private readonly OrToolsSolver engine;
    private readonly List<Variable> columns = [];
    private readonly List<Constraint> rows = [];
    private readonly List<Dictionary<int, double>> coefficients = [];
    private Term[] objective = [];

    /// <param name="hasIntegers">Without it, integer variables are relaxed.</param>
    public LinearMaster(bool hasIntegers) => engine = new OrToolsSolver(hasIntegers);

    /// <summary>Starts with the model's variables, certain rows and costs, under the model's own indices.</summary>
    public LinearMaster(ChanceModel model, bool hasIntegers)
        : this(hasIntegers)
    {
        foreach (var (j, bounds) in model.Bounds.Index())
        {
            AddVariable(bounds, model.Study.Variables[j].Binary);
        }

        foreach (var row in model.Rows)
        {
            AddRow(row.Limits, row.Terms);
        }

        Minimise(model.Costs.Select((cost, j) => new Term(j, cost)));
    }

    /// <summary>A MILP if the model has binaries.</summary>
    public LinearMaster(ChanceModel model)
        : this(model, model.Binaries.Length > 0)
    {
    }

    /// <summary>A MILP stops when its bound is within this share of its objective.</summary>
    public double RelativeGap { get; set; } = 1e-6;

    /// <summary>Says that an LP will gain variables instead of rows, which suits the primal simplex.</summary>
    public void ExpectColumns() => engine.UsesPrimal = true;

    /// <returns>The variable's index.</returns>
    public int AddVariable(Limits limits, bool isInteger = false)
    {
        columns.Add(engine.Solver.MakeVar(limits.Lower, limits.Upper, isInteger && engine.HasIntegers, ""));
        return columns.Count - 1;
    }

    /// <summary>Terms of one variable add up.</summary>
    /// <returns>The row's index.</returns>
    public int AddRow(Limits limits, params ReadOnlySpan<Term> terms)
    {
        var row = rows.Count;
        rows.Add(engine.Solver.MakeConstraint(limits.Lower, limits.Upper));
        coefficients.Add(new Dictionary<int, double>(terms.Length));
        foreach (var (variable, coefficient) in terms)
        {
            SetCoefficient(row, variable, coefficients[row].GetValueOrDefault(variable) + coefficient);
        }

        return row;
    }

    public void SetCoefficient(int row, int variable, double coefficient) =>
        rows[row].SetCoefficient(columns[variable], coefficients[row][variable] = coefficient);

    public void SetBounds(int variable, Limits limits) => columns[variable].SetBounds(limits.Lower, limits.Upper);

    public void SetRowLimits(int row, Limits limits) => rows[row].SetBounds(limits.Lower, limits.Upper);

    /// <summary>Replaces the objective.</summary>
    public void Minimise(params IEnumerable<Term> terms)
    {
        var goal = engine.Solver.Objective();
        foreach (var term in objective)
        {
            goal.SetCoefficient(columns[term.Variable], 0);
        }

        objective = terms.Merged();
        foreach (var term in objective)
        {
            goal.SetCoefficient(columns[term.Variable], term.Coefficient);
        }
    }

    /// <summary>The rate at which an LP's optimum grows with a row's limit. Read it before any change.</summary>
    public double Multiplier(int row) => rows[row].DualValue();

    /// <exception cref="SolverException">The solver gave up on the numbers.</exception>
    public MasterSolution Solve(Effort effort)
    {
        var status = engine.Solve(RelativeGap, effort);
        if (status is MasterStatus.Infeasible or MasterStatus.Unbounded)
        {
            return Diagnose(effort);
        }

        if (!engine.HasPoint)
        {
            return new MasterSolution(status);
        }

        var goal = engine.Solver.Objective();
        var bound = engine.HasIntegers ? goal.BestBound() : goal.Value();
        var isBounded = Math.Abs(bound) < 1e20 && (engine.HasIntegers || status == MasterStatus.Optimal);
        return new MasterSolution(
            status,
            [.. columns.Select(column => column.SolutionValue())],
            goal.Value(),
            isBounded ? bound : double.NegativeInfinity);
    }

    public void Dispose() => engine.Dispose();

    private static Limits Directions(double lower, double upper, double reach) =>
        new(double.IsFinite(lower) ? 0 : -reach, double.IsFinite(upper) ? 0 : reach);

    // Neither solver tells an infeasible program from an unbounded one for certain.
    private MasterSolution Diagnose(Effort effort)
    {
        if (FindRay(effort) is not { } ray)
        {
            return new MasterSolution(effort.IsSpent ? MasterStatus.LimitReached : MasterStatus.Infeasible);
        }

        var costs = objective;
        Minimise();
        var status = engine.Solve(RelativeGap, effort);
        Minimise(costs);
        return status == MasterStatus.Optimal ? new(MasterStatus.Unbounded) { Ray = ray } : new(status);
    }

    private double[]? FindRay(Effort effort)
    {
        var reaches = columns.ConvertAll(column => Directions(column.Lb(), column.Ub(), 1));
        if (objective.All(term => reaches[term.Variable].Clamp(-term.Coefficient) == 0))
        {
            return null;
        }

        using var cone = new LinearMaster(hasIntegers: false);
        reaches.ForEach(reach => cone.AddVariable(reach));
        foreach (var (row, terms) in rows.Zip(coefficients))
        {
            var limits = Directions(row.Lb(), row.Ub(), double.PositiveInfinity);
            cone.AddRow(limits, [.. terms.Select(term => new Term(term.Key, term.Value))]);
        }

        cone.Minimise(objective.Times(1 / objective.Max(term => Math.Abs(term.Coefficient))));
        var steepest = cone.Solve(effort);
        return steepest.Objective < -1e-12 ? steepest.Point : null;
    }
}
