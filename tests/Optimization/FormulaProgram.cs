using System.Numerics;

namespace EnergyMesh.Optimization.Tests;

/// <summary>A program given by formulas, which a complex step differentiates to full precision.</summary>
internal sealed class FormulaProgram : INonlinearProgram
{
    private readonly Func<Complex[], Complex> objective;
    private readonly List<Func<Complex[], Complex>> functions = [];
    private readonly List<NonlinearConstraint> constraints = [];

    public FormulaProgram(int size, Limits limits, Func<Complex[], Complex> objective)
    {
        this.objective = objective;
        for (var i = 0; i < size; i++)
        {
            Region.AddVariable(limits);
        }
    }

    public Polyhedron Region { get; } = new();

    public IReadOnlyList<NonlinearConstraint> Constraints => constraints;

    public FormulaProgram Where(Func<Complex[], Complex> function, bool isZero = false)
    {
        functions.Add(function);
        constraints.Add(new NonlinearConstraint([.. Enumerable.Range(0, Region.VariableCount)], isZero));
        return this;
    }

    public Task<SqpResult> SolveAsync(double[] start, SqpOptions? options = null) =>
        SqpSolver.MinimiseAsync(this, start, options ?? new(), TestContext.Current.CancellationToken);

    public ValueTask<Evaluation> EvaluateAsync(double[] point, CancellationToken cancellation)
    {
        double[] values = [.. functions.Select(Value)];
        double[][] jacobian = [.. functions.Select(Gradient)];
        return ValueTask.FromResult(new Evaluation(point, Value(objective), Gradient(objective), values, jacobian));

        double Value(Func<Complex[], Complex> function) => function([.. point.Select(x => (Complex)x)]).Real;

        double[] Gradient(Func<Complex[], Complex> function) =>
            [.. point.Select((_, i) => function(Nudged(i)).Imaginary * 1e30)];

        Complex[] Nudged(int variable) => [.. point.Select((x, i) => new Complex(x, i == variable ? 1e-30 : 0))];
    }
}
