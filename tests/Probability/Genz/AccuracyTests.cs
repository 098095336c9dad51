using EnergyMesh.Probability.Engine;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Probability.Tests.Genz;

public sealed class AccuracyTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Every_width_matches_the_recursion_in_both_precisions(int bits)
    {
        var chain = Gaussian.Markov(Series(11, Sine), Series(11, i => 1 + (i % 3)), Series(10, i => 0.9 * Sine(i + 1)));
        var lower = Series(11, i => i % 3 == 0 ? -Infinity : -3);
        var upper = Series(11, i => i % 4 == 0 ? Infinity : 2.5);
        var exact = chain.Probability(lower, upper, WithGradient, Token);
        var inFloats = ByGenz.AtWidth(bits) with { Gradient = true, AbsoluteTolerance = 2e-5 };
        var inDoubles = inFloats with { FixedSample = new FixedSample(1 << 16) };

        foreach (var options in new[] { inFloats, inDoubles })
        {
            var result = chain.Probability(lower, upper, options, Token);

            Assert.Equal(exact.Value, result.Value, 1.5 * result.ErrorBound);
            Assert.Equal(exact.LowerGradient, result.LowerGradient, (a, b) => Math.Abs(a - b) < 1e-4);
            Assert.Equal(exact.UpperGradient, result.UpperGradient, (a, b) => Math.Abs(a - b) < 1e-4);
        }

        static double Sine(int i) => Math.Sin(i);
    }

    [Fact]
    public void The_default_tolerance_is_met_on_a_day_of_strongly_correlated_wind()
    {
        var result = StandardChain(48, 0.96).Probability(Repeat(48, -1.5), [], ByGenz, Token);

        Assert.True(result.Converged);
        Assert.InRange(result.ErrorBound, 0, 1e-4);
        Assert.Equal(0.6459675677486951, result.Value, 1.5e-4);
    }

    [Fact]
    public void A_relative_tolerance_is_met_on_the_orthant_with_the_closed_form_one_over_n_plus_one()
    {
        var gaussian = Gaussian.Dense(new double[60], Oracles.OneFactorMatrix(Repeat(60, Math.Sqrt(0.5))));

        var result = gaussian.Probability(new double[60], [], new() { RelativeTolerance = 0.005 }, Token);

        Assert.InRange(result.ErrorBound / result.Value, 0, 0.005);
        Assert.Equal(1.0 / 61, result.Value, 1.5 * result.ErrorBound);
    }

    [Theory]
    [InlineData(4, 1e-10)]
    [InlineData(5, 1e-8)]
    public void A_few_dimensions_reach_many_digits(int n, double tolerance)
    {
        var chain = Gaussian.Markov(new double[n], Repeat(n, 1), Series(n - 1, i => 0.7 * Math.Cos(2 * i)));
        var upper = Series(n, i => 1 + (0.1 * i));
        var options = ByGenz with { AbsoluteTolerance = tolerance, MaxSampleCount = 1 << 21, Gradient = true };

        var result = chain.Probability([], upper, options, Token);

        var exact = chain.Probability([], upper, WithGradient, Token);
        Assert.True(result.Converged);
        Assert.Equal(exact.Value, result.Value, 1.5 * tolerance);
        Assert.Equal(exact.UpperGradient, result.UpperGradient, (a, b) => Math.Abs(a - b) < 100 * tolerance);
    }

    [Fact]
    public void A_random_covariance_matches_plain_simulation()
    {
        var root = Matrix<double>.Build.Random(7, 9, seed: 3);
        var covariance = root.TransposeAndMultiply(root);
        var (mean, lower, upper) = (Series(7, i => i - 3), Repeat(7, -6), Repeat(7, 5));

        var result = Gaussian.Dense(mean, covariance.ToRowMajorArray()).Probability(lower, upper, null, Token);

        // Four standard errors of the simulation.
        Assert.Equal(Oracles.Simulate(mean, covariance, lower, upper, 250_000), result.Value, 0.004);
    }

    [Fact]
    public void An_upper_tail_is_as_accurate_as_a_lower_one()
    {
        double[] loadings = [0.3, 0.4, 0.5, 0.6];
        var gaussian = Gaussian.Dense(new double[4], Oracles.OneFactorMatrix(loadings));
        double[] lower = [6, 6, 6, 6];
        double[] upper = [7, Infinity, 8, Infinity];

        var result = gaussian.Probability(lower, upper, new() { RelativeTolerance = 1e-3 }, Token);

        Assert.Equal(Math.Log(Oracles.OneFactor(loadings, lower, upper)), result.LogValue, 2e-3);
    }

    [Fact]
    public void The_logarithm_stays_finite_where_the_product_underflows()
    {
        var chain = StandardChain(200, 0.01);
        var options = ByGenz with { RelativeTolerance = 1e-3, Gradient = true };

        var result = chain.Probability(Repeat(200, 3), [], options, Token);

        var exact = chain.Probability(Repeat(200, 3), [], WithGradient, Token);
        Assert.Equal(0, result.Value);
        Assert.Equal(exact.LogValue, result.LogValue, 2e-3);
        Assert.Equal(exact.LogLowerGradient, result.LogLowerGradient, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void The_sample_stops_at_its_limit_and_says_so()
    {
        var options = ByGenz with { AbsoluteTolerance = 1e-9, MaxSampleCount = 50_000 };

        var result = StandardChain(10, 0.9).Probability(Repeat(10, -1), [], options, Token);

        Assert.False(result.Converged);
        Assert.Equal(32_768, result.SampleCount);
    }

    [Fact]
    public void Each_round_is_recorded_and_the_last_is_the_answer()
    {
        var problem = KnownProblems.ByRecursion(Repeat(9, 0.9), Repeat(10, -1), Repeat(10, Infinity));

        var estimate = problem.Solve(new() { AbsoluteTolerance = 1e-9, MaxSampleCount = 1 << 16 });

        Assert.Equal([8192, 16_384, 32_768, 65_536], estimate.Rounds.Select(round => round.SampleCount));
        Assert.Equal(new Round(65_536, estimate.LogProbability, estimate.RelativeError), estimate.Rounds[^1]);
        Assert.InRange(estimate.RelativeError, 0, estimate.Rounds[0].RelativeError / 2);
    }
}
