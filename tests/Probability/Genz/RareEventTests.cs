using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Genz;
using StudentT = MathNet.Numerics.Distributions.StudentT;

namespace EnergyMesh.Probability.Tests.Genz;

public sealed class RareEventTests
{
    [Fact]
    public void Tilting_switches_itself_on_and_beats_the_plain_sample()
    {
        var problem = KnownProblems.OneFactor(Series(30, i => 0.3 + (i / 58.0)), Repeat(30, 3), Repeat(30, Infinity));

        var tilted = problem.Solve(new() { FixedSample = new(1 << 14) });
        var plain = problem.Solve(new() { FixedSample = new(1 << 14, tilted.Order) });

        Assert.NotEmpty(tilted.Tilt);
        Assert.InRange(problem.ErrorInBounds(tilted), 0, 1.5);
        Assert.InRange(tilted.RelativeError, 0, plain.RelativeError / 3);
    }

    [Theory]
    [InlineData(40, 0.5)]
    [InlineData(5, -0.99)]
    [InlineData(3000, 0.9)]
    public void Limits_far_beyond_the_range_of_doubles_match_the_recursion(double level, double correlation)
    {
        var chain = StandardChain(6, correlation);
        var upper = Series(6, i => i % 2 == 0 ? Infinity : level + 0.5);
        var exact = chain.Probability(Repeat(6, level), upper, WithGradient, Token);

        var options = ByGenz with { RelativeTolerance = 1e-3, Gradient = true };
        var result = chain.Probability(Repeat(6, level), upper, options, Token);

        Assert.True(result.Converged);
        Assert.Equal(exact.LogValue, result.LogValue, 2e-3);
        Assert.Equal(exact.LogLowerGradient, result.LogLowerGradient, (a, b) => Math.Abs((b / a) - 1) < 0.01);
    }

    [Theory]
    [InlineData(36.7, false)]
    [InlineData(36.9, false)]
    [InlineData(36.9, true)]
    public void An_interval_across_the_end_of_the_range_of_doubles_loses_no_weight(double level, bool isFixed)
    {
        var options = ByGenz with { FixedSample = isFixed ? new(1 << 13) : null };

        var result = StandardChain(2, 0).Probability([level, 0], [level + 1, Infinity], options, Token);

        var millsRatio = (1 - Math.Pow(level, -2) + (3 * Math.Pow(level, -4)) - (15 * Math.Pow(level, -6))) / level;
        Assert.Equal(Math.Log(Oracles.Density(level) * millsRatio / 2), result.LogValue, 1e-5);
    }

    [Theory]
    [InlineData(1, 0.7)]
    [InlineData(1, -1e5)]
    [InlineData(2.5, -40)]
    [InlineData(30, -12)]
    [InlineData(1e4, -6)]
    public void One_t_variable_has_its_distribution_and_density(double freedom, double limit)
    {
        var probability = StudentT.CDF(0, 1, freedom, limit);
        var problem = new KnownProblem([1], [-Infinity], [limit], Math.Log(probability)) { DegreesOfFreedom = freedom };

        var estimate = problem.Solve(new() { RelativeTolerance = 1e-5, Gradient = true });

        Assert.Equal(problem.LogProbability, estimate.LogProbability, 2e-5);
        var density = Math.Exp(StudentT.PDFLn(0, 1, freedom, limit));
        Assert.Equal(1, estimate.LogGradient!.Upper[0] * probability / density, 1e-3);
    }

    [Fact]
    public void A_rare_t_event_matches_quadrature()
    {
        var problem = KnownProblems.Student(4, Repeat(8, 0.5), Repeat(8, 200), Repeat(8, Infinity));

        var estimate = problem.Solve(new() { RelativeTolerance = 3e-3 });

        Assert.True(estimate.Converged);
        Assert.Equal(problem.LogProbability, estimate.LogProbability, 6e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void Proposals_stay_below_their_bound_and_are_accepted_at_the_rate_it_gives(double level)
    {
        double[] lower = [level, -Infinity, level + 1, level, level];
        double[] upper = [Infinity, Infinity, level + 1.5, level + 1e-9, Infinity];
        var problem = KnownProblems.ByRecursion([0.7, 0.8, -0.4, 0.6], lower, upper);
        var proposal = new Proposal(problem.Correlation, problem.Rectangle, Token);
        var (random, x) = (new Random(1), new double[5]);

        var chances = Series(5000, _ =>
        {
            var chance = Math.Exp(proposal.Draw(Series(proposal.UniformCount, _ => random.NextDouble()), x));
            Assert.All(Enumerable.Range(0, 5), i => Assert.InRange(x[i], lower[i] - 1e-12, upper[i] + 1e-12));
            return chance;
        });

        Assert.InRange(chances.Max(), 0.9, 1 + 1e-6);
        Assert.Equal(Math.Exp(problem.LogProbability - proposal.LogBound), chances.Average(), 0.015);
    }

    [Theory]
    [InlineData(-1, 3)]
    [InlineData(2, 1e-3)]
    [InlineData(4.9, 0.3)]
    [InlineData(5.1, 0.3)]
    [InlineData(-20, 4)]
    [InlineData(500, 0.01)]
    public void A_truncated_normal_has_the_moments_and_the_median_of_its_density(double lower, double width)
    {
        var interval = new Interval(lower, lower + width, width);

        var found = ScalarNormal.Truncate(interval, 0);
        var median = ScalarNormal.Draw(interval, 0, 0.5);

        var mass = Integral(_ => 1, width);
        var depth = Integral(d => d, width) / mass;
        Assert.Equal(Math.Log(mass / Math.Sqrt(Math.Tau)) - (lower * lower / 2), found.LogMass, 1e-9);
        Assert.Equal(depth, found.Mean - lower, 1e-8 * width);
        Assert.Equal(1, Integral(d => (d - depth) * (d - depth), width) / mass / found.Variance, 1e-4);
        Assert.Equal(0.5, Integral(_ => 1, median - lower) / mass, 1e-8);

        double Integral(Func<double, double> function, double end) => MathNet.Numerics.Integrate.GaussLegendre(
            d => function(d) * Math.Exp(-d * (lower + (d / 2))), 0, end, 64);
    }
}
