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
        var correlation = Correlation.OfChain(Repeat(8, 0.6));
        var rectangle = StandardRectangle.Of(Repeat(9, level), [], new double[9], Repeat(9, 1));
        var options = WithGradient with { FixedSample = new(1 << 14), Seed = 5 };

        var parts = Enumerable.Range(0, count).Reverse().Select(index => Solve(new Shard(index, count)));
        var merged = GenzMethod.Merge(parts.SelectMany(part => part.Tallies), 9);

        Assert.Equal(Numbers(Solve(null)), Numbers(merged));

        Estimate Solve(Shard? shard) =>
            GenzMethod.Integrate(correlation, rectangle, options with { Shard = shard }, Token);

        static double[] Numbers(Estimate each) =>
        [
            each.LogProbability, each.RelativeError, each.SampleCount, each.Converged ? 1 : 0,
            .. each.LogGradient!.Lower,
        ];
    }
}
