using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests.Genz;

public sealed class FixedSampleTests
{
    private static readonly Gaussian Distribution = Gaussian.Dense(
        Series(7, i => 0.1 * i),
        [.. Oracles.OneFactorMatrix([0.9, -0.5, 0.7, 0.8, -0.9, 0.3, 0.6]).Select(correlation => 4 * correlation)]);

    private static readonly double[] Lower = [-1, -Infinity, -2, -Infinity, -3, 0.5, -1];
    private static readonly double[] Upper = [Infinity, 1, 2, Infinity, 1, 4, Infinity];

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void The_gradient_is_the_exact_derivative_of_the_estimate(int bits)
    {
        var options = WithGradient.AtWidth(bits) with { FixedSample = new FixedSample(1, [3, 6, 0, 2, 5, 1, 4]) };

        var result = At(Lower, Upper);

        for (var i = 0; i < 7; i++)
        {
            Assert.Equal(Oracles.Slope(x => At(x, Upper).LogValue, Lower, i), result.LogLowerGradient[i], 1e-8);
            Assert.Equal(Oracles.Slope(x => At(Lower, x).LogValue, Upper, i), result.LogUpperGradient[i], 1e-8);
        }

        RectangleProbability At(double[] from, double[] to) => Distribution.Probability(from, to, options, Token);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void The_gradient_is_exact_for_tilted_far_singular_and_t_samples_too(int bits)
    {
        double[][] rows = [[1, 0, 0], [1, 1, 0], [0, 1, 2], [1, -1, 1], [-2, 0, -1]];
        var singular = KnownProblem.Polyhedron(rows, [3, 4, -Infinity, 0, -9], [Infinity, 6, 3, Infinity, 0], 0);
        var rare = KnownProblems.OneFactor(Repeat(6, 0.6), Repeat(6, 4), [4.5, .. Repeat(5, Infinity)]);
        var far = rare with { Lower = [60, 40, -Infinity, 0, 1, 2], Upper = [60.05, Infinity, -30, 30, Infinity, 40] };
        KnownProblem[] problems =
            [singular, rare, far, singular with { DegreesOfFreedom = 3.5 }, rare with { DegreesOfFreedom = 40 }];

        foreach (var problem in problems)
        {
            var options = WithGradient.AtWidth(bits) with { FixedSample = new(2048) };
            var first = problem.Solve(options);
            options = options with { FixedSample = new(2048, first.Order, first.Tilt) };

            Assert.Equal(first.LogProbability, problem.Solve(options).LogProbability);
            for (var i = 0; i < problem.Lower.Length; i++)
            {
                var byLower = Oracles.Slope(x => LogValue(problem with { Lower = x }), problem.Lower, i);
                var byUpper = Oracles.Slope(x => LogValue(problem with { Upper = x }), problem.Upper, i);
                Assert.Equal(byLower, first.LogGradient!.Lower[i], 1e-4);
                Assert.Equal(byUpper, first.LogGradient.Upper[i], 1e-4);
            }

            double LogValue(KnownProblem moved) => moved.Solve(options).LogProbability;
        }
    }

    [Fact]
    public void The_order_of_a_result_reproduces_it()
    {
        var first = Distribution.Probability(Lower, Upper, new() { FixedSample = new(3000) }, Token);

        var second = Distribution.Probability(Lower, Upper, new() { FixedSample = new(3000, first.Order) }, Token);

        Assert.Equal(4096, first.SampleCount);
        Assert.Equal(Enumerable.Range(0, 7), first.Order.Order());
        Assert.Equal(first.Order, second.Order);
        Assert.Equal(first.Value, second.Value);
    }

    [Fact]
    public void The_tightest_limit_goes_first_and_a_component_without_limits_last()
    {
        var result = StandardChain(4, 0).Probability([], [Infinity, 2, -1, 0], ByGenz, Token);

        Assert.Equal([2, 3, 1, 0], result.Order);
    }
}
