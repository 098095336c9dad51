namespace EnergyMesh.Optimization;

/// <summary>A step that the quadratic model proposes.</summary>
/// <param name="Direction">The change in each variable.</param>
/// <param name="Multipliers">The multiplier of each nonlinear constraint.</param>
/// <param name="Shortfalls">By how much the step still misses each linearised constraint.</param>
internal sealed record Proposal(double[] Direction, double[] Multipliers, double[] Shortfalls);

/// <summary>
/// The quadratic program of one SQP step. Elastic variables let it miss a linearised constraint at a price, so it
/// always has a solution.
/// </summary>
internal sealed class Subproblem
{
    private const double UsableError = 1e-5;

    private readonly INonlinearProgram program;
    private readonly Polyhedron steps = new();
    private readonly QpSolver solver;

    public Subproblem(INonlinearProgram program, CancellationToken cancellation)
    {
        this.program = program;
        var region = program.Region;
        foreach (var limits in region.Variables)
        {
            steps.AddVariable(limits);
        }

        for (var row = 0; row < region.RowCount; row++)
        {
            steps.AddRow(region.Rows[row], region.Terms(row));
        }

        foreach (var constraint in program.Constraints)
        {
            Term[] elastic = constraint.IsEquation ? [Elastic(1), Elastic(-1)] : [Elastic(1)];
            steps.AddRow(Limits.None, [.. constraint.Variables.Select(variable => new Term(variable, 0)), .. elastic]);
        }

        solver = new QpSolver(steps) { Cancellation = cancellation };
        Objective = new QuadraticObjective(steps.VariableCount);

        Term Elastic(int sign) => new(steps.AddVariable(Limits.AtLeast(0)), sign);
    }

    /// <summary>The caller keeps its Hessian up to date.</summary>
    public QuadraticObjective Objective { get; }

    /// <returns>The step, or null if the quadratic program was too ill-conditioned to solve.</returns>
    public Proposal? Solve(Evaluation at, double shortfallPrice, double moveLimit, double tolerance)
    {
        var (variableCount, linearCount) = (program.Region.VariableCount, program.Region.RowCount);
        Centre(at.Point, moveLimit);
        Linearise(at);
        at.Gradient.CopyTo(Objective.Cost, 0);
        Objective.Cost.AsSpan(variableCount).Fill(shortfallPrice);

        var solution = solver.Solve(Objective, Math.Min(1e-9, tolerance / 10));
        if (!(solution.Error <= UsableError))
        {
            return null;
        }

        var direction = solution.Point[..variableCount];
        var shortfalls = new double[at.Constraints.Length];
        for (var i = 0; i < shortfalls.Length; i++)
        {
            var (constraint, value) = (program.Constraints[i], at.Constraints[i]);
            for (var k = 0; k < constraint.Variables.Length; k++)
            {
                value += at.Jacobian[i][k] * direction[constraint.Variables[k]];
            }

            shortfalls[i] = constraint.Violation(value);
        }

        return new Proposal(direction, solution.Multipliers[linearCount..], shortfalls);
    }

    private void Centre(double[] point, double moveLimit)
    {
        var (region, nonlinearCount) = (program.Region, program.NonlinearCount);
        for (var i = 0; i < point.Length; i++)
        {
            var (lower, upper) = region.Variables[i].From(point[i]);
            var reach = i < nonlinearCount ? moveLimit : double.PositiveInfinity;
            steps.Variables[i] = new Limits(Math.Max(lower, -reach), Math.Min(upper, reach));
        }

        // A row that rounding has left just outside its limits counts as met, so that the zero step is feasible.
        var values = new double[region.RowCount];
        region.Multiply(point, values);
        for (var row = 0; row < values.Length; row++)
        {
            steps.Rows[row] = region.Rows[row].From(region.Rows[row].Clamp(values[row]));
        }
    }

    private void Linearise(Evaluation at)
    {
        for (var i = 0; i < at.Constraints.Length; i++)
        {
            var row = program.Region.RowCount + i;
            var terms = steps.Terms(row);
            for (var k = 0; k < at.Jacobian[i].Length; k++)
            {
                terms[k] = terms[k] with { Coefficient = at.Jacobian[i][k] };
            }

            var needed = -at.Constraints[i];
            steps.Rows[row] = program.Constraints[i].IsEquation ? Limits.Exactly(needed) : Limits.AtLeast(needed);
        }
    }
}
