using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests.Routing;

public sealed class SingularTests
{
    private static readonly Gaussian Plane = Gaussian.Dense([0, 0], [1, 0, 0, 1]);

    [Fact]
    public void Copies_of_one_variable_in_any_units_keep_the_tightest_limits()
    {
        double[] scales = [1e-7, -1e7, 3];
        var gaussian = Gaussian.Dense([0, 0, 0], Series(9, k => scales[k / 3] * scales[k % 3]));

        var result = gaussian.Probability([-2e-7, -Infinity, -9], [1.5e-7, 1e7, 9], WithGradient, Token);

        Assert.Equal(Oracles.Mass(-1, 1.5), result.Value, 1e-13);
        Assert.Equal([0, 0, 0], result.LowerGradient);
        Assert.Equal(Oracles.Density(1.5), result.UpperGradient[0] * 1e-7, 1e-13);
        Assert.Equal(Oracles.Density(1), result.UpperGradient[1] * 1e7, 1e-13);
        Assert.Equal(0, gaussian.Probability([1e-7, 0, -9], [], null, Token).Value);
    }

    [Theory]
    [InlineData(ProbabilityMethod.Auto)]
    [InlineData(ProbabilityMethod.Genz)]
    [InlineData(ProbabilityMethod.Markov)]
    public void A_constant_is_within_its_limits_or_not(ProbabilityMethod method)
    {
        var (gaussian, options) = (Gaussian.Dense([5, 0], [0, 0, 0, 1]), WithGradient with { Method = method });

        var within = gaussian.Probability([5, 0], [5, Infinity], options, Token);

        Assert.Equal(0.5, within.Value, 1e-6);
        Assert.Equal(0, within.MeanGradient[0]);
        Assert.Equal(0, gaussian.Probability([5.001, 0], [], options, Token).Value);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_matrix_just_past_singular_is_refused_in_any_units(double unit)
    {
        double[] scales = [unit, 1, 1 / unit];

        Assert.Equal(3, Gaussian.Dense([0, 0, 0], Matrix(-0.5)).Dimension);
        Assert.Contains("indefinite", Assert.Throws<GaussianInputException>(Past).Message);

        void Past() => Gaussian.Dense([0, 0, 0], Matrix(-0.500001));

        double[] Matrix(double r) => Series(9, k => scales[k / 3] * scales[k % 3] * (k % 4 == 0 ? 1 : r));
    }

    [Fact]
    public void Copies_that_are_not_copies_of_each_other_are_refused() => Assert.Throws<GaussianInputException>(
        () => Gaussian.Dense([0, 0, 0], [1, 1, 1, 1, 1, 0.9, 1, 0.9, 1]));

    [Theory]
    [InlineData(3, 1e-11)]
    [InlineData(7, 2e-4)]
    [InlineData(40, 2e-4)]
    public void A_regular_polygon_matches_its_integral_in_polar_coordinates(int sides, double within)
    {
        var angles = Series(sides, k => Math.Tau * k / sides);
        double[] rows = [.. angles.SelectMany(a => new[] { Math.Cos(a), Math.Sin(a) })];

        var result = Plane.Transform(rows, Token).Probability([], Repeat(sides, 1.2), null, Token);

        var outside = MathNet.Numerics.Integrate.GaussLegendre(
            angle => Math.Exp(-Math.Pow(1.2 / Math.Cos(angle), 2) / 2), 0, Math.PI / sides, 64);
        Assert.Equal(1 - (outside * sides / Math.PI), result.Value, within);
    }

    [Fact]
    public void A_sum_over_a_long_chain_has_the_variance_of_the_textbook()
    {
        const int N = 50_000;
        var total = Gaussian.Autoregressive(Repeat(N, 2), 3, 0.5).Transform(Repeat(N, 1), Token);

        Assert.Equal(2 * N, total.Mean[0]);
        Assert.Equal(3 * Math.Sqrt((3 * N) - 4), total.StandardDeviations[0], 1e-8);
    }

    [Fact]
    public void A_constant_sum_keeps_its_own_value_as_a_limit_however_it_is_rounded()
    {
        var total = Gaussian.Dense([0.1, 0.2], [1, -1, -1, 1]).Transform([1, 1], Token);

        Assert.Equal(1, total.Probability([0.3], [0.3], null, Token).Value);
        Assert.Equal(1, total.Transform([-10], Token).Probability([-3], [-3], null, Token).Value);
        Assert.Equal(0, total.Probability([0.3 + 1e-13], [], null, Token).Value);
    }

    [Fact]
    public void A_certain_row_of_a_random_matrix_holds_at_its_limit()
    {
        MatrixTerm[] terms = [new(0, 0, 1, null), new(0, 1, 1, null), new(1, 0, 1, 0)];

        Assert.Equal(0.5, Chance(budget: 0.3), 1e-12);
        Assert.Equal(0, Chance(budget: 0.3 - 1e-13));

        double Chance(double budget) =>
            Plane.RandomMatrix(terms, [0.1, 0.2], [], [budget, 0], null, Token).Probability.Value;
    }

    [Fact]
    public void A_row_that_cancels_is_a_constant() => Assert.Equal(
        0, Gaussian.Dense([0, 0], [0.01, 0.03, 0.03, 0.09]).Transform([3, -1], Token).StandardDeviations[0]);
}
