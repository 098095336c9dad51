using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Quadrature;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Correlation = EnergyMesh.Probability.Engine.Correlation;

namespace EnergyMesh.Probability.Tests.Quadrature;

public sealed class QuadratureTests
{
    [Theory]
    [InlineData(-1, 2)]
    [InlineData(0.3, 0.302)]
    [InlineData(4.9, 5.2)]
    [InlineData(-Infinity, -20)]
    [InlineData(30, 30.001)]
    public void One_component_has_its_closed_form(double lower, double upper)
    {
        var result = Gaussian.Dense([0], [1]).Probability([lower], [upper], null, Token);

        Assert.Equal(ProbabilityMethod.Quadrature, result.Method);
        Assert.Equal(Math.Log(Oracles.Mass(lower, upper)), result.LogValue, 1e-10);
    }

    [Theory]
    [InlineData(0.25, 0.2, 0.3333)]
    [InlineData(-0.49, -0.5, -0.5)]
    [InlineData(-0.5, -0.4, -0.3)]
    [InlineData(0.999999, 0.999999, 0.999999)]
    [InlineData(0.6, 0.8, 0)]
    [InlineData(0.5, 0.5, -0.5)]
    [InlineData(0.99999999, -0.3, -0.3001)]
    public void Orthants_match_the_arcsine_formula_up_to_and_at_rank_two(double ab, double ac, double bc)
    {
        var gaussian = Gaussian.Dense([0, 0, 0], [1, ab, ac, ab, 1, bc, ac, bc, 1]);

        var result = gaussian.Probability([0, 0, 0], [], null, Token);

        Assert.Equal(ProbabilityMethod.Quadrature, result.Method);
        Assert.Equal(Oracles.Orthant(ab, ac, bc), result.Value, 1e-12);
        Assert.InRange(result.RelativeErrorBound, 1e-16, 1e-10);
    }

    [Fact]
    public void Random_boxes_match_the_integral_over_their_factor_in_value_and_gradient()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 30; trial++)
        {
            var loadings = Series(3, _ => random.Between(-0.95, 0.95));
            var lower = Series(3, _ => random.Between(-4, 3));
            var upper = Series(3, i => random.Next(3) == 0 ? Infinity : lower[i] + random.Between(0.01, 4));
            var gaussian = Gaussian.Dense([0, 0, 0], Oracles.OneFactorMatrix(loadings));

            var result = gaussian.Probability(lower, upper, WithGradient, Token);

            var slope = Oracles.Slope(at => Math.Log(Oracles.OneFactor(loadings, at, upper)), lower, trial % 3);
            Assert.Equal(1, result.Value / Oracles.OneFactor(loadings, lower, upper), result.RelativeErrorBound);
            Assert.Equal(1, result.LogLowerGradient[trial % 3] / slope, 1e-4 + (1e-9 / -slope));
        }
    }

    /// <summary>The recursion shares no code with the quadrature, and is as accurate far out.</summary>
    [Fact]
    public void Far_tails_and_narrow_intervals_match_the_recursion()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 60; trial++)
        {
            var n = 2 + (trial % 2);
            var correlations = Series(n - 1, _ => random.Between(-0.99, 0.99));
            var lower = Series(n, _ => random.Between(-1, 1) * Math.Pow(10, random.Between(0, 3)));
            var upper = Series(n, i => lower[i] + (random.Next(3) == 0 ? Infinity : Width()));
            var rectangle = StandardRectangle.Of(lower, upper, new double[n], Repeat(n, 1));
            var chain = Gaussian.Markov(new double[n], Repeat(n, 1), correlations);
            var expected = chain.Probability(lower, upper, WithGradient, Token);

            var found = QuadratureMethod.Integrate(
                new StandardProblem(Correlation.OfChain(correlations), rectangle, null), WithGradient, Token);

            Assert.Equal(expected.LogValue, found.LogProbability, found.RelativeError + expected.RelativeErrorBound);
            Assert.True(found.RelativeError < 1e-10 * (1 - found.LogProbability));
            var slope = expected.LogLowerGradient[0];
            Assert.Equal(slope, found.LogGradient!.Lower[0], 1e-5 * (1 - slope));
        }

        double Width() => Math.Pow(10, random.Between(-12, 1));
    }

    [Theory]
    [InlineData(1, -3, 2)]
    [InlineData(1, 1e5, Infinity)]
    [InlineData(1.5, 0.5, Infinity)]
    [InlineData(7, 200, Infinity)]
    [InlineData(300, 1, 2)]
    public void One_t_component_has_Students_distribution(double nu, double lower, double upper)
    {
        var result = Gaussian.Dense([0], [1]).ToStudentT(nu).Probability([lower], [upper], WithGradient, Token);

        Assert.Equal(1, result.Value / (Tail(lower) - Tail(upper)), 1e-10);
        Assert.Equal(-1, result.LowerGradient[0] / StudentT.PDF(0, 1, nu, lower), 1e-10);

        double Tail(double x) =>
            x < 0 ? 1 - Tail(-x) : SpecialFunctions.BetaRegularized(nu / 2, 0.5, nu / (nu + (x * x))) / 2;
    }

    [Fact]
    public void Uncorrelated_t_components_are_not_independent()
    {
        // For the Cauchy distribution, the probability of a square is a solid angle: 4 asin(1/2) of 2π.
        var cauchy = Gaussian.Dense([0, 0], [1, 0, 0, 1]).ToStudentT(1);

        var result = cauchy.Probability([-1, -1], [1, 1], WithGradient, Token);

        Assert.Equal(1.0 / 3, result.Value, 1e-11);
        var slope = Oracles.Slope(at => cauchy.Probability([-1, -1], at, null, Token).Value, [1, 1], 0);
        Assert.Equal(slope, result.UpperGradient[0], 1e-7);
    }

    [Fact]
    public void Extreme_input_gives_a_probability_and_finite_gradients()
    {
        double[] limits = [-Infinity, Infinity, 0, 1e-200, 1e-9, -9e5, 9e5, 1e300, -40, 38, -1, 0.5, 2];
        double[] loadings = [0, 1, -1, 0.5, -0.9, 0.99999, 1 - 1e-13, 1e-200];
        var random = new Random(3);
        for (var trial = 0; trial < 300; trial++)
        {
            var (from, to) = (random.GetItems(limits, 3), random.GetItems(limits, 3));
            var weights = random.GetItems(loadings, 3);
            var gaussian = Gaussian.Dense([0, 0, 0], Oracles.OneFactorMatrix(weights));

            var result = gaussian.Probability(
                [.. from.Zip(to, Math.Min)], [.. from.Zip(to, Math.Max)], WithGradient, Token);

            double[] numbers = [result.ErrorBound, .. result.LogLowerGradient, .. result.LogMeanGradient];
            Assert.True(result.Value is >= 0 and <= 1 && numbers.All(double.IsFinite), $"Trial {trial}");
        }
    }
}
