using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests.Derivatives;

public sealed class CurvatureTests
{
    private const double Step = 1e-5;

    private static readonly double[] Mean = [1, -2, 0.5];
    private static readonly double[] Covariance = [4, 1.2, -0.3, 1.2, 9, 0.6, -0.3, 0.6, 0.25];

    public static TheoryData<string> Cases => ["one", "three", "chain", "triangle", "copies"];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Both_Hessians_are_the_differences_of_the_gradients(string name)
    {
        var gaussian = name switch
        {
            "one" => Gaussian.Dense([1], [4]),
            "three" => Gaussian.Dense(Mean, Covariance),
            "chain" => Gaussian.Markov([0, 1, 0, 1, 0], [1, 2, 3, 2, 1], [0.9, -0.5, 0.99, 0.3]),
            "triangle" => Gaussian.Dense([0, 1], [1, 0.3, 0.3, 2]).Transform([1, 0, 0, 1, 1, 1], Token),
            _ => Gaussian.Dense([0, 1], [1, 0.3, 0.3, 2]).Transform([1, 0, 0, 1, -2, 0], Token),
        };
        var n = gaussian.Dimension;
        var limits = Series(2 * n, p => p == n + 1 ? Infinity : p < n ? -1 - (0.3 * p) : (0.4 * p) + 0.45);

        var found = gaussian.Curvature(limits.AsSpan(0, n), limits.AsSpan(n), null, Token);

        for (var q = 0; q < 2 * n; q++)
        {
            var (above, below) = (Slopes(q, Step), Slopes(q, -Step));
            for (var p = 0; p < 2 * n; p++)
            {
                Assert.Equal((above[p].Plain - below[p].Plain) / (2 * Step), found.Hessian[(2 * n * p) + q], 1e-7);
                Assert.Equal((above[p].Log - below[p].Log) / (2 * Step), found.LogHessian[(2 * n * p) + q], 1e-6);
            }
        }

        (double Plain, double Log)[] Slopes(int moved, double by)
        {
            var at = Series(2 * n, p => limits[p] + (p == moved ? by : 0));
            var result = gaussian.Probability(at.AsSpan(0, n), at.AsSpan(n), WithGradient, Token);
            return [.. result.LogLowerGradient.Concat(result.LogUpperGradient).Select(g => (g * result.Value, g))];
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_sampled_Hessian_matches_the_integral_over_the_factor(bool isFixed)
    {
        var loadings = Series(6, i => 0.8 - (0.25 * i));
        var gaussian = Gaussian.Dense(new double[6], Oracles.OneFactorMatrix(loadings));
        var (lower, upper) = (Repeat(6, -1), Series(6, i => 0.5 + (0.2 * i)));
        var options = new RectangleOptions { FixedSample = isFixed ? new(8192, [5, 4, 3, 2, 1, 0]) : null };

        var found = gaussian.Curvature(lower, upper, options, Token);

        Assert.True(found.Converged);
        foreach (var (p, q) in new[] { (0, 0), (0, 1), (1, 6), (7, 7), (6, 11), (2, 8) })
        {
            var expected = Oracles.Slope(at => Oracles.Slope(Value, at, p), [.. lower, .. upper], q);
            Assert.Equal(expected, found.Hessian[(12 * p) + q], 2e-4);
        }

        double Value(double[] at) => Oracles.OneFactor(loadings, at[..6], at[6..]);
    }

    [Fact]
    public void The_gradients_of_a_polyhedron_in_the_mean_and_the_covariance_are_its_differences()
    {
        double[] rows = [1, 1, 0, 0.5, -1, 2];
        var (lower, upper) = (new double[] { -3, -1 }, new double[] { 2, 6 });

        var found = Gaussian.Dense(Mean, Covariance).Transform(rows, Token).Curvature(lower, upper, null, Token);

        for (var k = 0; k < 9; k++)
        {
            var inMean = Oracles.Slope(at => Value(at, Covariance), Mean, k % 3);
            Assert.Equal(inMean, found.Probability.MeanGradient[k % 3], 1e-8);
            Assert.Equal(Oracles.Slope(at => Value(Mean, at), Covariance, k), found.CovarianceGradient[k], 1e-8);
        }

        double Value(double[] mean, double[] matrix) => Gaussian
            .Dense(mean, Series(9, k => (matrix[k] + matrix[(k % 3 * 3) + (k / 3)]) / 2))
            .Transform(rows, Token)
            .Probability(lower, upper, null, Token).Value;
    }

    [Fact]
    public void The_sampled_Hessian_of_a_growing_polygon_matches_its_integral_in_polar_coordinates()
    {
        const int Sides = 7;
        var angles = Series(Sides, k => Math.Tau * k / Sides);
        double[] rows = [.. angles.SelectMany(angle => new[] { Math.Cos(angle), Math.Sin(angle) })];

        var found = StandardChain(2, 0).Transform(rows, Token).Curvature([], Repeat(Sides, 1.5), null, Token);

        // 1 - P is the mean over the angle of exp(-c² q / 2), with q = 1 / cos². This is its second derivative in c.
        var outside = MathNet.Numerics.Integrate.GaussLegendre(
            angle => Bend(Math.Pow(Math.Cos(angle), -2)), 0, Math.PI / Sides, 64);
        Assert.Equal(-outside * Sides / Math.PI, found.Hessian.Sum(), 1e-3);

        static double Bend(double q) => q * ((2.25 * q) - 1) * Math.Exp(-2.25 * q / 2);
    }

    [Fact]
    public void A_row_that_is_given_twice_counts_once()
    {
        var twice = Gaussian.Dense([0], [1]).Transform([1, 1], Token).Curvature([], [1, 1], null, Token);

        Assert.Equal(-Oracles.Density(1) / 2, twice.CovarianceGradient[0], 1e-12);
    }

    [Fact]
    public void The_logarithms_Hessian_is_right_where_the_probability_underflows()
    {
        var found = Gaussian.Dense([0], [1]).Curvature([50], [], null, Token);

        Assert.Equal(0, found.Probability.Value);
        Assert.Equal(-1 + (1 / 2500.0) - (6 / 6.25e6), found.LogHessian[0], 1e-7);
    }
}
