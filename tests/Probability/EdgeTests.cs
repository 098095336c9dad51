using CsCheck;
using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests;

/// <summary>What both methods must get right at the edges of their input.</summary>
public sealed class EdgeTests
{
    public static TheoryData<ProbabilityMethod> Methods => [ProbabilityMethod.Genz, ProbabilityMethod.Markov];

    [Theory]
    [MemberData(nameof(Methods))]
    public void No_limits_give_one_and_no_width_gives_zero(ProbabilityMethod method)
    {
        var options = WithGradient with { Method = method };

        var everything = StandardChain(2, 0.5).Probability([], [], options, Token);
        var nothing = StandardChain(2, 0.5).Probability([0, 1], [2, 1], options, Token);

        Assert.Equal(1, everything.Value, 1e-14);
        Assert.Equal([0, 0], everything.UpperGradient);
        Assert.Equal((0, -Infinity, 0), (nothing.Value, nothing.LogValue, nothing.ErrorBound));
        Assert.Equal([0, 0], nothing.LogLowerGradient);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Units_twenty_eight_orders_apart_do_not_matter(ProbabilityMethod method)
    {
        var gaussian = Gaussian.Dense([0, 0], [1e-14, 0, 0, 1e14]);
        var options = WithGradient with { Method = method, AbsoluteTolerance = 1e-10 };

        var result = gaussian.Probability([], [1e-7, 2e7], options, Token);

        Assert.Equal(Oracles.Cdf(1) * Oracles.Cdf(2), result.Value, 1e-10);
        Assert.Equal(Oracles.Density(1) * Oracles.Cdf(2), result.UpperGradient[0] * 1e-7, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_interval_narrower_than_the_rounding_of_its_mean_is_density_times_width(ProbabilityMethod method)
    {
        var gaussian = Gaussian.Autoregressive([-1, 0], 1, 0.6);
        var options = WithGradient with { Method = method, RelativeTolerance = 1e-9 };

        var result = gaussian.Probability([0, -Infinity], [1e-20, 1], options, Token);

        Assert.Equal(Math.Log(Oracles.Density(1) * 1e-20 * Oracles.Cdf(0.5)), result.LogValue, 1e-9);
        Assert.Equal(1, result.LogUpperGradient[0] * 1e-20, 1e-9);
        Assert.Equal(Oracles.Density(0.5) / Oracles.Cdf(0.5) / 0.8, result.LogUpperGradient[1], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_cancelled_call_throws(ProbabilityMethod method) => Assert.Throws<OperationCanceledException>(
        () => StandardChain(2, 0.5).Probability([0, 0], [], new() { Method = method }, new(canceled: true)));

    [Theory]
    [InlineData(ProbabilityMethod.Genz)]
    [InlineData(ProbabilityMethod.Auto)]
    public void Extreme_input_gives_a_probability_and_finite_gradients(ProbabilityMethod method)
    {
        var limit = Gen.OneOf(
            Gen.Double[-4, 4],
            Gen.Double[-50, 50],
            Gen.OneOf(-Infinity, Infinity, 0, 1e-200, 1e-9, -9e5, 9e5, -1e300, 1e300));
        var correlation = Gen.OneOf(Gen.Double[-0.99, 0.99], Gen.OneOf(0, 1e-300, 0.99999, -0.9999, 1 - 1e-15));
        var options = WithGradient with { Method = method, MaxSampleCount = 2048 };
        var periods = Gen.Select(limit, limit, correlation, (a, b, next) => (From: a, To: b, Next: next)).Array[1, 6];

        // One stream from one seed, so that every run sees the same cases.
        var stream = new PCG(1, 1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var chain = periods.Generate(stream, null, out _);
            var n = chain.Length;
            var lower = Series(n, i => Math.Min(chain[i].From, chain[i].To));
            var upper = Series(n, i => Math.Max(chain[i].From, chain[i].To));
            var gaussian = Gaussian.Markov(new double[n], Repeat(n, 1), Series(n - 1, i => chain[i].Next));

            var result = gaussian.Probability(lower, upper, options, Token);

            double[] numbers = [result.ErrorBound, .. result.LogLowerGradient, .. result.LogUpperGradient];
            Assert.True(result.Value is >= 0 and <= 1 && numbers.All(double.IsFinite), string.Join(" ", chain));
        }
    }
}
