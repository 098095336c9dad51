using EnergyMesh.Probability.Engine;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EnergyMesh.Probability.Tests.Sampling;

public sealed class DrawTests
{
    private const int Count = 20_000;

    /// <summary>Four standard errors of a share.</summary>
    private static readonly double ShareError = 2 / Math.Sqrt(Count);

    [Theory]
    [InlineData(new double[] { 4, 1, -1, 1, 1, 0.5, -1, 0.5, 2 })]
    [InlineData(new double[] { 1, 0.5, 0.25, 0.5, 1, 0.5, 0.25, 0.5, 1 })]
    [InlineData(new double[] { 1, 0, 1, 0, 1, 1, 1, 1, 2 })]
    [InlineData(new double[] { 1, 0, 0.5, 0, 0, 0, 0.5, 0, 2 })]
    public void Draws_have_the_mean_and_the_covariance(double[] covariance)
    {
        var draws = Gaussian.Dense([0, 1, 2], covariance).Sample(Count, 1, Token);

        for (var k = 0; k < 9; k++)
        {
            Assert.Equal(k % 3, Column(draws, k % 3).Mean(), 0.06);
            var found = Column(draws, k / 3).Covariance(Column(draws, k % 3));
            Assert.Equal(covariance[k], found, 0.03 * (1 + Math.Abs(covariance[k])));
        }
    }

    [Theory]
    [InlineData(1, -Infinity, 2)]
    [InlineData(1, 0.5, 2)]
    [InlineData(4.5, 1000, 1200)]
    [InlineData(200, 9, 9.1)]
    public void Draws_of_a_t_above_a_limit_have_Students_tail(double nu, double limit, double cut)
    {
        var draws = StandardChain(2, 0.5).ToStudentT(nu).SampleWithin([limit, -Infinity], [], Count, 1, Token);

        var expected = StudentT.CDF(0, 1, nu, -cut) / StudentT.CDF(0, 1, nu, -limit);
        Assert.Equal(expected, Column(draws, 0).Average(x => x > cut ? 1.0 : 0), ShareError);
        Assert.InRange(draws.ProposalCount, Count, 2 * Count);
    }

    [Theory]
    [InlineData(30, 30.001, 20, 45)]
    [InlineData(-0.1, 0.2, 0.5, 1)]
    [InlineData(8, 12, -Infinity, 4)]
    public void Draws_of_a_t_in_a_box_agree_with_the_quadrature(double from, double to, double floor, double cut)
    {
        var t = StandardChain(2, 0.6).ToStudentT(3);

        var draws = t.SampleWithin([from, floor], [to, Infinity], Count, 1, Token);

        Assert.Equal(Below(cut) / Below(Infinity), Column(draws, 1).Average(x => x < cut ? 1.0 : 0), ShareError);

        double Below(double ceiling) => t.Probability([from, floor], [to, ceiling], null, Token).Value;
    }

    [Fact]
    public void Draws_in_a_rare_box_fill_its_parts_in_proportion_to_their_probabilities()
    {
        double[] loadings = [0.7, 0.5, 0.6, -0.2, 0.8, 0.4];
        var (lower, upper) = (new[] { 5, 4, 4, 0, -Infinity, 3 }, new[] { Infinity, 6, Infinity, 0.1, Infinity, 5 });
        var gaussian = Gaussian.Dense(new double[6], Oracles.OneFactorMatrix(loadings));

        var draws = gaussian.SampleWithin(lower, upper, Count, 1, Token);

        Assert.InRange(draws.ProposalCount, Count, 2 * Count);
        foreach (var (i, cut) in new[] { 5.3, 4.3, 4.4, 0.05, 4.2, 3.4 }.Index())
        {
            var part = Oracles.OneFactor(loadings, lower, Series(6, j => j == i ? cut : upper[j]));
            var share = Column(draws, i).Average(x => x < cut ? 1.0 : 0);
            Assert.Equal(part / Oracles.OneFactor(loadings, lower, upper), share, ShareError);
            Assert.True(Column(draws, i).All(x => x >= lower[i] && x <= upper[i]));
        }
    }

    [Fact]
    public void A_seed_gives_the_same_draws_whatever_their_number()
    {
        var chain = StandardChain(3, 0.5);

        Assert.Equal(Third(5, 7), Third(50, 7));
        Assert.NotEqual(Third(5, 7), Third(5, 8));

        double[] Third(int count, uint seed) => chain.SampleWithin([1, 1, 1], [], count, seed, Token)[2].ToArray();
    }

    [Fact]
    public void A_box_that_is_empty_or_hopeless_is_said_to_be()
    {
        var empty = Gaussian.Dense([0, 0], [1, 1, 1, 1]).SampleWithin([1, -9], [2, 0], 5, 1, Token);

        // A tiny triangle: only two of its three sides can shape the proposal.
        var sides = StandardChain(2, 0).Transform([1, 0, 0, 1, -1, -1], Token);
        var hopeless = sides.SampleWithin([1, 1, -2 - 1e-9], [], 5, 1, Token);

        Assert.Equal((DrawOutcome.EmptyBox, 0), (empty.Outcome, empty.Count));
        Assert.Equal((DrawOutcome.TooRare, 0), (hopeless.Outcome, hopeless.Count));
    }

    private static double[] Column(Draws draws, int component) => Series(draws.Count, i => draws[i][component]);
}
