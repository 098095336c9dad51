using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Optimization.Tests;

public class QpSolverTests
{
    [Fact]
    public void A_textbook_linear_program_has_its_known_optimum_and_shadow_prices()
    {
        var region = new Polyhedron();
        var x = region.AddVariable(new Limits(0, 4));
        var y = region.AddVariable(Limits.AtLeast(0));
        region.AddRow(Limits.AtMost(12), new Term(y, 2));
        region.AddRow(Limits.AtMost(18), new(x, 3), new(y, 2));

        var solution = new QpSolver(region).Solve(new QuadraticObjective(2) { Cost = { [0] = -3, [1] = -5 } });

        Assert.Equal(QpStatus.Optimal, solution.Status);
        Assert.Equal(-36, solution.Objective, 1e-7);
        Assert.Equal([2, 6], solution.Point, Near);
        Assert.Equal([-1.5, -1], solution.Multipliers, Near);
    }

    [Fact]
    public void Without_inequalities_it_solves_the_linear_optimality_conditions()
    {
        var region = new Polyhedron();
        Term[] sum = [.. Enumerable.Range(0, 3).Select(_ => new Term(region.AddVariable(Limits.None), 1))];
        region.AddRow(Limits.Exactly(7), sum);
        region.AddRow(Limits.None, sum);

        var solution = new QpSolver(region).Solve(new(3) { Diagonal = { [0] = 1, [1] = 2, [2] = 4 } });

        Assert.Equal([4, 2, 1], solution.Point, Near);
        Assert.Equal([4, 0], solution.Multipliers, Near);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_finds_planted_optima_of_degenerate_problems(bool linear)
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var (region, objective, optimum) = Plant(new Random(seed), linear);

            var solution = new QpSolver(region).Solve(objective);

            Assert.True(solution.Status == QpStatus.Optimal, $"Seed {seed}: {solution.Status}, {solution.Error}");
            Assert.Equal(optimum, solution.Objective, 1e-6 * (1 + Math.Abs(optimum)));
            Assert.InRange(region.Violation(solution.Point), 0, 1e-7);
        }
    }

    [Fact]
    public void One_solver_follows_changed_limits_and_coefficients()
    {
        var region = new Polyhedron();
        var x = region.AddVariable(Limits.None);
        var row = region.AddRow(Limits.AtLeast(2), new Term(x, 1));
        var solver = new QpSolver(region);
        var square = new QuadraticObjective(1) { Diagonal = { [0] = 1 } };
        Assert.Equal(2, solver.Solve(square).Point[x], 1e-7);

        region.Rows[row] = Limits.AtMost(-6);
        region.Terms(row)[0] = new Term(x, 2);

        Assert.Equal(-3, solver.Solve(square).Point[x], 1e-7);
    }

    [Theory]
    [InlineData(2.5, QpStatus.Infeasible)]
    [InlineData(2.001, QpStatus.Infeasible)]
    [InlineData(2, QpStatus.Optimal)]
    [InlineData(1.999, QpStatus.Optimal)]
    public void An_empty_region_is_told_from_a_thin_one(double total, QpStatus expected)
    {
        var region = new Polyhedron();
        var (x, y) = (region.AddVariable(new Limits(0, 1)), region.AddVariable(new Limits(0, 1)));
        region.AddRow(Limits.AtLeast(total), new(x, 1), new(y, 1));

        Assert.Equal(expected, new QpSolver(region).Solve(new(2) { Cost = { [0] = 1 } }).Status);
    }

    [Fact]
    public void An_unbounded_problem_is_not_called_optimal()
    {
        var region = new Polyhedron();
        region.AddVariable(Limits.AtLeast(0));

        Assert.Equal(QpStatus.NotConverged, new QpSolver(region).Solve(new(1) { Cost = { [0] = -1 } }).Status);
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-6;

    // Chooses a point and multipliers first, and then the limits and costs that make them optimal.
    private static (Polyhedron, QuadraticObjective, double Optimum) Plant(Random random, bool linear)
    {
        var (size, rowCount) = (random.Next(1, 30), random.Next(0, 30));
        var point = Vector<double>.Build.Dense(size, _ => Signed(3));
        var pull = Vector<double>.Build.Dense(size);
        var region = new Polyhedron();
        for (var i = 0; i < size; i++)
        {
            (var limits, pull[i]) = Surround(point[i], bounded: true);
            region.AddVariable(limits);
        }

        for (var row = 0; row < rowCount; row++)
        {
            var normal = Vector<double>.Build.Dense(size, _ => random.Next(4) == 0 ? Signed(2) : 0);
            var (limits, multiplier) = Surround(normal * point, bounded: false);
            region.AddRow(limits, [.. normal.Select((value, i) => new Term(i, value)).Where(t => t.Coefficient != 0)]);
            pull += multiplier * normal;
        }

        var objective = new QuadraticObjective(size);
        var hessian = linear ? Matrix<double>.Build.Dense(size, size) : Curve(objective);
        (pull - (hessian * point)).ToArray().CopyTo(objective.Cost, 0);
        return (region, objective, (pull * point) - (point * hessian * point / 2));

        double Signed(double reach) => reach * ((2 * random.NextDouble()) - 1);

        (Limits, double) Surround(double value, bool bounded)
        {
            var room = bounded || random.Next(2) == 0 ? 0.1 + (9 * random.NextDouble()) : double.PositiveInfinity;
            var pressure = random.Next(4) == 0 ? 0 : 3 * random.NextDouble();
            return random.Next(7) switch
            {
                0 => (Limits.Exactly(value), Signed(3)),
                1 => (new Limits(value, value + room), pressure),
                2 => (new Limits(value - room, value), -pressure),
                _ => (new Limits(value - room, value + room), 0),
            };
        }

        Matrix<double> Curve(QuadraticObjective target)
        {
            Vector<double>.Build.Dense(size, _ => 0.01 + random.NextDouble()).ToArray().CopyTo(target.Diagonal, 0);
            var matrix = Matrix<double>.Build.DenseOfDiagonalArray(target.Diagonal);
            for (var update = random.Next(7); update > 0; update--)
            {
                var added = Vector<double>.Build.Dense(size, _ => Signed(1));
                var step = Vector<double>.Build.Dense(size, _ => Signed(1));
                var subtracted = 0.99 * matrix * step / Math.Sqrt(step * matrix * step);
                matrix += added.OuterProduct(added) - subtracted.OuterProduct(subtracted);
                target.Added.Add(added.ToArray());
                target.Subtracted.Add(subtracted.ToArray());
            }

            return matrix;
        }
    }
}
