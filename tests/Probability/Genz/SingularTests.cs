using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Genz;

namespace EnergyMesh.Probability.Tests.Genz;

public sealed class SingularTests
{
    private static readonly RectangleOptions ToOnePercent = new() { RelativeTolerance = 0.01, Gradient = true };

    [Fact]
    public void Copies_of_one_variable_keep_the_tightest_limits_and_only_those_have_slopes()
    {
        var problem = KnownProblem.Polyhedron([[1], [1], [-1]], Repeat(3, -Infinity), [0.5, 2, 1], 0);

        var estimate = problem.Solve(ToOnePercent);

        var mass = Oracles.Mass(-1, 0.5);
        Assert.Equal(Math.Log(mass), estimate.LogProbability, 1e-12);
        double[] slopes = [Oracles.Density(0.5) / mass, 0, Oracles.Density(1) / mass];
        Assert.Equal(slopes, estimate.LogGradient!.Upper, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_polygon_of_400_sides_has_the_probability_of_its_circle()
    {
        double[][] rows = [.. Series(400, i => Math.Tau * i / 400).Select(a => new[] { Math.Cos(a), Math.Sin(a) })];
        var problem = KnownProblem.Polyhedron(rows, Repeat(400, -Infinity), Repeat(400, 1.5), 0);

        var estimate = problem.Solve(new() { AbsoluteTolerance = 5e-5, Gradient = true });

        var probability = Math.Exp(estimate.LogProbability);
        Assert.Equal(1 - Math.Exp(-1.125), probability, 1e-4);
        Assert.Equal(1.5 * Math.Exp(-1.125), probability * estimate.LogGradient!.Upper.Sum(), 5e-3);
    }

    [Theory]
    [InlineData(2, 1e-5, 60)]
    [InlineData(4, 1e-8, 0)]
    [InlineData(6, 1e-3, 20)]
    public void A_tiny_distant_simplex_among_idle_rows_is_its_volume_times_the_density(int d, double side, double far)
    {
        var problem = Simplex(d, side, far);

        var estimate = problem.Solve(ToOnePercent);

        Assert.True(estimate.Converged);
        Assert.Equal(problem.LogProbability, estimate.LogProbability, 0.02);
        Assert.Equal(1, estimate.LogGradient!.Upper[d] * side / d / Math.Sqrt(d), 0.1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void An_empty_simplex_is_exactly_zero(int d)
    {
        var estimate = Simplex(d, side: -0.01, far: 3).Solve(ToOnePercent);

        Assert.Equal((-Infinity, 0, true), (estimate.LogProbability, estimate.RelativeError, estimate.Converged));
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-4)]
    [InlineData(3e-4)]
    public void The_bound_covers_the_sliver_that_a_nearly_parallel_row_cuts_off(double angle)
    {
        var wedge = Gaussian.Dense([0, 0], [1, 0, 0, 1]).Transform([1, 0, Math.Cos(angle), Math.Sin(angle)], Token);

        var results = Enumerable.Range(0, 20)
            .Select(seed => wedge.Probability([0, 0], [], ByGenz with { Seed = (uint)seed }, Token));

        Assert.All(results, result => Assert.Equal(0.5 - (angle / Math.Tau), result.Value, result.ErrorBound));
    }

    [Fact]
    public void A_sample_that_finds_nothing_has_not_converged()
    {
        var point = KnownProblem.Polyhedron([[1, 0], [0, 1], [-1, -1]], Repeat(3, -Infinity), new double[3], 0);

        var estimate = point.Solve(new() { FixedSample = new(2048, [0, 1, 2]), Gradient = true });

        Assert.Equal((-Infinity, false), (estimate.LogProbability, estimate.Converged));
        Assert.Equal([0, 0, 0], estimate.LogGradient!.Upper);
    }

    [Fact]
    public void Random_polyhedra_around_a_point_have_their_rank_and_a_saddle_point_inside()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 100; trial++)
        {
            var (d, size) = (random.Next(2, 15), Math.Exp(random.Between(-12, 0)));
            var centre = Series(d, _ => random.Between(-10, 10));
            double[][] rows = [.. Enumerable.Range(0, 5 * d).Select(_ => Series(d, _ => random.Between(-1, 1)))];
            var upper = Series(5 * d, i => Dot(rows[i], centre) + (size * random.Between(0.1, 1)));
            var problem = KnownProblem.Polyhedron(rows, Repeat(5 * d, -Infinity), upper, 0);

            var separation = new Separation(problem.Correlation, problem.Rectangle, null, Token);
            var saddle = new Saddle(separation.Variables, radius: 1, Token);

            Assert.Equal((d, true, false), (separation.Variables.Count, saddle.IsFound, saddle.IsEmpty));
            Assert.All(separation.Variables, variable => Assert.True(variable.Given(saddle.Point).Width > 0));
        }
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    /// <summary>Z ≥ corner and Σ (Z - corner) ≤ side, with 30 more rows that pass it by.</summary>
    private static KnownProblem Simplex(int d, double side, double far)
    {
        var random = new Random(d);
        var corner = Series(d, _ => far * random.Between(-1, 1));
        double[][] rows =
        [
            .. Enumerable.Range(0, d).Select(i => Series(d, j => i == j ? -1 : 0)),
            Repeat(d, 1),
            .. Enumerable.Range(0, 30).Select(_ => Series(d, _ => random.Between(-1, 1))),
        ];
        double[] slacks = [.. new double[d], side, .. Series(30, _ => random.Between(0.1, 1))];
        var upper = Series(rows.Length, i => Dot(rows[i], corner) + slacks[i]);
        var logDensity = corner.Sum(x => -Math.Pow(x + (side / (d + 1)), 2) / 2) - (d * Math.Log(Math.Tau) / 2);
        var logVolume = Series(d, i => Math.Log(side / (i + 1))).Sum();
        return KnownProblem.Polyhedron(rows, Repeat(rows.Length, -Infinity), upper, logDensity + logVolume);
    }
}
