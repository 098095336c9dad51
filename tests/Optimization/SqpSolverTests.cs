using System.Numerics;

namespace EnergyMesh.Optimization.Tests;

/// <summary>Numbered problems and their optima are those of Hock and Schittkowski (1981).</summary>
public class SqpSolverTests
{
    private static FormulaProgram Rosenbrock =>
        new(2, Limits.None, x => (100 * Square(x[1] - Square(x[0]))) + Square(1 - x[0]));

    [Fact]
    public Task Problem_1_is_a_curved_valley() => AssertOptimum(Rosenbrock, [-2, 1], 0);

    [Fact]
    public Task Problem_6_has_a_curved_equation() => AssertOptimum(
        new FormulaProgram(2, Limits.None, x => Square(1 - x[0])).Where(x => 10 * (x[1] - Square(x[0])), isZero: true),
        [-1.2, 1],
        0);

    [Fact]
    public Task Problem_43_has_three_inequalities() => AssertOptimum(
        new FormulaProgram(4, Limits.None, x => Norm(x) + Square(x[2]) - (5 * (x[0] + x[1])) - (21 * x[2]) + (7 * x[3]))
            .Where(x => 8 - Norm(x) - x[0] + x[1] - x[2] + x[3])
            .Where(x => 10 - Norm(x) - Square(x[1]) - Square(x[3]) + x[0] + x[3])
            .Where(x => 5 - Norm(x[..3]) - Square(x[0]) - (2 * x[0]) + x[1] + x[3]),
        [0, 0, 0, 0],
        -44);

    [Fact]
    public Task Problem_71_has_bounds_an_equation_and_an_inequality() => AssertOptimum(
        new FormulaProgram(4, new Limits(1, 5), x => (x[0] * x[3] * (x[0] + x[1] + x[2])) + x[2])
            .Where(x => (x[0] * x[1] * x[2] * x[3]) - 25)
            .Where(x => Norm(x) - 40, isZero: true),
        [1, 5, 5, 1],
        17.0140173);

    [Fact]
    public Task Problem_37_starts_outside_its_linear_row()
    {
        var program = new FormulaProgram(3, new Limits(0, 42), x => -x[0] * x[1] * x[2]);
        program.Region.AddRow(new Limits(0, 72), new(0, 1), new(1, 2), new(2, 2));
        return AssertOptimum(program, [30, 30, 30], -3456);
    }

    [Fact]
    public async Task Powells_example_of_the_Maratos_effect_converges_in_a_few_steps()
    {
        var program = new FormulaProgram(2, Limits.None, x => (2 * (Norm(x) - 1)) - x[0])
            .Where(x => Norm(x) - 1, isZero: true);

        var result = await AssertOptimum(program, [Math.Cos(0.5), Math.Sin(0.5)], -1);

        Assert.InRange(result.IterationCount, 1, 12);
        Assert.Equal(1.5, result.Multipliers[0], 1e-4);
    }

    [Fact]
    public async Task A_linear_cost_over_a_random_ellipsoid_matches_the_closed_form()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var size = random.Next(1, 20);
            var (cost, axes) = (Draw(-1, 1), Draw(0.3, 3));
            var program = new FormulaProgram(size, Limits.None, x => Sum(x.Select((value, i) => cost[i] * value)))
                .Where(x => 1 - Norm([.. x.Select((value, i) => value / axes[i])]));

            await AssertOptimum(program, Draw(-3, 3), -Math.Sqrt(cost.Zip(axes, (c, a) => c * c * a * a).Sum()));

            double[] Draw(double least, double most) =>
                [.. Enumerable.Range(0, size).Select(_ => least + ((most - least) * random.NextDouble()))];
        }
    }

    [Fact]
    public Task A_multiplier_above_the_first_shortfall_price_is_still_found() => AssertOptimum(
        new FormulaProgram(1, new Limits(-5, 5), x => -x[0]).Where(x => 1e-4 * (1 - Square(x[0]))),
        [0.5],
        -1,
        new SqpOptions { FeasibilityTolerance = 1e-11 });

    [Fact]
    public Task A_step_into_undefined_values_is_shortened() => AssertOptimum(
        new FormulaProgram(1, Limits.None, x => x[0].Real > 0 ? (10 * x[0]) + (1 / x[0]) : double.NaN),
        [2],
        2 * Math.Sqrt(10));

    [Fact]
    public async Task Disjoint_discs_are_infeasible()
    {
        var program = new FormulaProgram(2, Limits.None, x => x[1])
            .Where(x => 1 - Norm(x))
            .Where(x => 1 - Norm([x[0] - 3, x[1]]));

        var result = await program.SolveAsync([0, 1]);

        Assert.Equal(SqpStatus.Infeasible, result.Status);
        Assert.Null(result.Best);
    }

    [Fact]
    public async Task An_empty_polyhedron_is_infeasible()
    {
        var program = new FormulaProgram(1, new Limits(0, 1), x => x[0]);
        program.Region.AddRow(Limits.AtLeast(2), new Term(0, 1));

        Assert.Equal(SqpStatus.Infeasible, (await program.SolveAsync([0])).Status);
    }

    [Fact]
    public async Task It_stops_early_at_a_target_or_a_limit_with_the_best_point_so_far()
    {
        var atTarget = await Rosenbrock.SolveAsync([-2, 1], new SqpOptions { Target = 1 });
        var atLimit = await Rosenbrock.SolveAsync([-2, 1], new SqpOptions { MaxIterations = 3, MoveLimit = 0.01 });

        Assert.Equal(SqpStatus.TargetReached, atTarget.Status);
        Assert.InRange(atTarget.Best!.Objective, 1e-3, 1);
        Assert.Equal((SqpStatus.IterationLimit, 3), (atLimit.Status, atLimit.IterationCount));
        Assert.Equal(-1.97, atLimit.Best!.Point[0], 1e-6);
    }

    [Fact]
    public async Task Cancellation_stops_it_between_steps()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new SqpOptions { OnStep = _ => cancellation.Cancel() };

        await Assert.ThrowsAsync<OperationCanceledException>(
            () => SqpSolver.MinimiseAsync(Rosenbrock, [-2, 1], options, cancellation.Token));
    }

    private static async Task<SqpResult> AssertOptimum(
        FormulaProgram program, double[] start, double optimum, SqpOptions? options = null)
    {
        var result = await program.SolveAsync(start, options);
        Assert.Equal(SqpStatus.Converged, result.Status);
        Assert.Equal(optimum, result.Best!.Objective, 1e-6 * (1 + Math.Abs(optimum)));
        return result;
    }

    private static Complex Square(Complex x) => x * x;

    private static Complex Sum(IEnumerable<Complex> terms) => terms.Aggregate(Complex.Zero, Complex.Add);

    private static Complex Norm(Complex[] x) => Sum(x.Select(Square));
}
