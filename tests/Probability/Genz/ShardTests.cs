using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Genz;

namespace EnergyMesh.Probability.Tests.Genz;

public sealed class ShardTests
{
    [Theory]
    [InlineData(-1, 3)]
    [InlineData(4, 16)]
    [InlineData(-Infinity, 2)]
    [InlineData(Infinity, 2)]
    public void Shards_merge_into_the_bits_of_one_call(double level, int count)
    {
        var problem = new KnownProblem(Oracles.OneFactorMatrix(Repeat(9, 0.6)), Repeat(9, level), Repeat(9, Infinity), 0);
        var rectangle = StandardRectangle.Of(problem.Lower, problem.Upper, new double[9], Repeat(9, 1));
        var options = WithGradient with { FixedSample = new(1 << 14), Seed = 5 };

        var parts = Enumerable.Range(0, count).Reverse().Select(index => Solve(new Shard(index, count)));
        var merged = GenzMethod.Merge(parts.SelectMany(part => part.Tallies), 9);

        Assert.Equal(Numbers(Solve(null)), Numbers(merged));

        Estimate Solve(Shard? shard) =>
            GenzMethod.Integrate(problem.Correlation, rectangle, options with { Shard = shard }, Token);

        static double[] Numbers(Estimate each) =>
            [each.LogProbability, each.RelativeError, each.SampleCount, each.Converged ? 1 : 0, .. each.LogGradient!.Lower];
    }
}
