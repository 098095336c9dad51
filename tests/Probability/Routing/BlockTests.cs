using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests.Routing;

public sealed class BlockTests
{
    [Fact]
    public void Small_blocks_are_found_in_any_order_and_need_no_sample()
    {
        var result = Interleaved(5, 3).Probability(new double[15], [], WithGradient, Token);

        Assert.Equal((ProbabilityMethod.Quadrature, 5, 0), (result.Method, result.BlockCount, result.SampleCount));
        Assert.Equal(Math.Pow(0.25, 5), result.Value, 1e-14);
        var slope = -Oracles.Density(0) * (0.25 + (Math.Asin(1.0 / 3) / Math.Tau)) / 0.25;
        Assert.All(result.LogLowerGradient, found => Assert.Equal(slope, found, 1e-11));
    }

    [Fact]
    public void The_bound_of_sampled_blocks_meets_the_tolerance_and_covers_their_product()
    {
        var gaussian = Interleaved(3, 5);
        var results = Enumerable.Range(0, 30).Select(seed => gaussian.Probability(
            new double[15], [], new() { RelativeTolerance = 1e-3, Seed = (uint)seed }, Token)).ToList();

        Assert.All(results, result => Assert.True(result is { Converged: true, RelativeErrorBound: <= 1e-3 }));
        Assert.All(results, result => Assert.Equal(1.0 / 216, result.Value, result.ErrorBound));
        Assert.Equal(results[0].LogValue, results[0].Rounds[^1].LogProbability, 1e-12);
        Assert.Equal(Enumerable.Range(0, 15), results[0].Order.Order());
    }

    [Fact]
    public void A_forced_method_and_a_t_are_not_split()
    {
        var forced = Interleaved(2, 2).Probability(new double[4], [], ByGenz, Token);
        var t = Interleaved(2, 2).ToStudentT(3).Probability(new double[4], [], null, Token);

        Assert.All([forced, t], one => Assert.Equal((ProbabilityMethod.Genz, 1), (one.Method, one.BlockCount)));
        Assert.All([forced, t], result => Assert.Equal(1.0 / 9, result.Value, 2e-4));
    }

    [Fact]
    public void Components_without_limits_drop_out()
    {
        var lower = Series(50, i => i is 3 or 20 or 41 ? 0 : -Infinity);

        Assert.Equal(0.25, Interleaved(1, 50).Probability(lower, [], null, Token).Value, 1e-13);
    }

    /// <summary>Within a block the correlations are 1/2, so its orthant has the probability 1 / (size + 1).</summary>
    private static Gaussian Interleaved(int blocks, int size)
    {
        var n = blocks * size;
        var matrix = Series(n * n, k => k / n == k % n ? 1 : k / n % blocks == k % n % blocks ? 0.5 : 0);
        return Gaussian.Dense(new double[n], matrix);
    }
}
