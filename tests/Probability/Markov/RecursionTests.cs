using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests.Markov;

public sealed class RecursionTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Every_width_matches_an_independent_Gauss_Legendre_recursion(int bits)
    {
        var result = StandardChain(192, 0.96).Probability(Repeat(192, -1.5), [], WithGradient.AtWidth(bits), Token);

        Assert.Equal(ProbabilityMethod.Markov, result.Method);
        Assert.Equal(0.24478488370069068, result.Value, result.ErrorBound);
        Assert.InRange(result.ErrorBound, 0, 1e-11);
        Assert.Equal(-0.009311471033137264, result.LowerGradient[0], 1e-12);
        Assert.Equal(-0.002664932097389102, result.LowerGradient[20], 1e-12);
    }

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(-0.9, 0.3)]
    [InlineData(0, -0.99)]
    [InlineData(0.9995, 0.99999)]
    public void An_orthant_of_three_matches_its_closed_form(double first, double second)
    {
        var chain = Gaussian.Markov([1, 2, 3], [0.1, 1, 10], [first, second]);

        var result = chain.Probability([1, 2, 3], [], cancellation: Token);

        Assert.Equal(Oracles.Orthant(first, second, first * second), result.Value, 1e-13);
    }

    [Fact]
    public void A_random_walk_stays_positive_as_often_as_Sparre_Andersen_says()
    {
        const int Steps = 500;
        var deviations = Series(Steps, t => Math.Sqrt(t + 1));
        var correlations = Series(Steps - 1, t => deviations[t] / deviations[t + 1]);
        var walk = Gaussian.Markov(new double[Steps], deviations, correlations);

        var result = walk.Probability(new double[Steps], [], cancellation: Token);

        var expected = Series(Steps, t => 1 - (0.5 / (t + 1))).Aggregate((product, factor) => product * factor);
        Assert.Equal(expected, result.Value, result.ErrorBound);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1e-8)]
    [InlineData(1e-4)]
    public void The_error_bound_holds_on_random_chains_however_rare_the_rectangle(double? tolerance)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var correlations = Series(2, _ => random.Between(-0.97, 0.97));
            var lower = Series(3, _ => random.Between(-3, 3));
            var upper = Series(3, i => lower[i] + Math.Pow(10, random.Between(-1, 1)));
            var options = new RectangleOptions { RelativeTolerance = tolerance };

            var result = Gaussian.Markov([0, 0, 0], [1, 1, 1], correlations).Probability(lower, upper, options, Token);

            // The oracle itself has 12 digits.
            var expected = Oracles.ChainOfThree(correlations, lower, upper);
            Assert.Equal(expected, result.Value, result.ErrorBound + (1e-12 * expected));
            Assert.InRange(result.ErrorBound / result.Value, 0, tolerance ?? 1e-11);
        }
    }

    [Fact]
    public void Gradients_match_finite_differences_with_correlations_of_both_signs()
    {
        var chain = Gaussian.Markov([0, 1, 0, -1, 2], [1, 2, 0.5, 1, 3], [0.9, -0.8, 0, -0.99]);
        double[] lower = [-1, 0, -Infinity, -2, -Infinity];
        double[] upper = [Infinity, 3, 0.2, 0, Infinity];

        var result = chain.Probability(lower, upper, WithGradient, Token);

        for (var i = 0; i < 5; i++)
        {
            Assert.Equal(Oracles.Slope(x => At(x, upper).Value, lower, i), result.LowerGradient[i], 1e-9);
            Assert.Equal(Oracles.Slope(x => At(lower, x).Value, upper, i), result.UpperGradient[i], 1e-9);
            Assert.Equal(Oracles.Slope(x => At(x, upper).LogValue, lower, i), result.LogLowerGradient[i], 1e-8);
            Assert.Equal(Oracles.Slope(x => At(lower, x).LogValue, upper, i), result.LogUpperGradient[i], 1e-8);
        }

        RectangleProbability At(double[] from, double[] to) => chain.Probability(from, to, cancellation: Token);
    }

    [Fact]
    public void The_value_does_not_jump_where_the_grid_changes()
    {
        const double Step = 0.002;
        var wind = Gaussian.Autoregressive(Repeat(48, 4.23), 1.54, 0.96);
        var results = Series(500, k => k * Step)
            .Select(rise => wind.Probability(Series(48, t => 2 + rise + (1.5 * Math.Sin(t))), [], WithGradient, Token))
            .ToArray();

        // Simpson's rule on the gradient predicts each change of the value to far below the allowed noise.
        var slopes = Array.ConvertAll(results, result => result.LogLowerGradient.Sum());
        for (var k = 1; k < results.Length - 1; k++)
        {
            var predicted = Step / 3 * (slopes[k - 1] + (4 * slopes[k]) + slopes[k + 1]);
            Assert.Equal(predicted, results[k + 1].LogValue - results[k - 1].LogValue, 1e-11);
        }
    }

    [Fact]
    public void The_longest_chain_keeps_its_logarithm_and_gradient_through_checkpoints()
    {
        // Every third correlation is 0, so the chain is a product of independent triples and a last single.
        const int Periods = Gaussian.MaxMarkovDimension;
        var correlations = Series(Periods - 1, t => t % 3 == 2 ? 0 : 0.6);
        var chain = Gaussian.Markov(new double[Periods], Repeat(Periods, 1), correlations);

        var result = chain.Probability(new double[Periods], [], WithGradient, Token);

        var triple = StandardChain(3, 0.6).Probability([0, 0, 0], [], WithGradient, Token);
        Assert.Equal(0, result.Value);
        Assert.Equal((Periods / 3 * Math.Log(Oracles.Orthant(0.6, 0.6, 0.36))) + Math.Log(0.5), result.LogValue, 1e-8);
        for (var t = 0; t < Periods - 1; t++)
        {
            Assert.Equal(triple.LogLowerGradient[t % 3], result.LogLowerGradient[t], 1e-11);
        }
    }

    [Fact]
    public void A_limit_a_thousand_deviations_out_has_the_logarithm_of_Mills_series()
    {
        var result = StandardChain(3, 0.9).Probability([-Infinity, 1000, -Infinity], [], WithGradient, Token);

        Assert.Equal(-500_000 - Math.Log(1000 * Math.Sqrt(Math.Tau)) - 1e-6, result.LogValue, 1e-8);
        Assert.Equal(-1000.001, result.LogLowerGradient[1], 1e-7);
    }

    [Fact]
    public void A_dense_matrix_is_recognised_as_a_chain_only_if_it_is_one()
    {
        double[] covariance = [4, -1, -1.5, -1, 1, 1.5, -1.5, 1.5, 9];

        var result = Gaussian.Dense([0, 0, 0], covariance).Probability([], [0, 0, 0], cancellation: Token);

        Assert.Equal(ProbabilityMethod.Markov, result.Method);
        Assert.Equal(Oracles.Orthant(-0.5, 0.5, -0.25), result.Value, 1e-13);
        covariance[2] = covariance[6] = -1.5 + 1e-9;
        Assert.False(Gaussian.Dense([0, 0, 0], covariance).IsMarkov);
    }

    [Fact]
    public void A_correlation_too_close_to_one_falls_back_to_quadrature()
    {
        const double Correlation = 1 - 1e-10;

        var result = StandardChain(2, Correlation).Probability([0, 0], [], cancellation: Token);

        Assert.Equal(ProbabilityMethod.Quadrature, result.Method);
        Assert.Equal(0.25 + (Math.Asin(Correlation) / Math.Tau), result.Value, 1e-11);
    }
}
