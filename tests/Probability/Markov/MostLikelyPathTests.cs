using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Markov;

namespace EnergyMesh.Probability.Tests.Markov;

public sealed class MostLikelyPathTests
{
    [Fact]
    public void No_point_of_the_path_can_move_to_a_higher_density()
    {
        const int Periods = 30;
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var correlations = Series(Periods - 1, _ => random.Next(10) == 0 ? 0 : random.Between(0.7, 0.999));
            var limits = Series(Periods, _ => random.Between(-3, 3)).Select(at => random.Next(6) switch
            {
                0 => new Interval(at, Infinity, Infinity),
                1 => new Interval(-Infinity, at, Infinity),
                2 => new Interval(at - 1, at + 1, 2),
                _ => new Interval(-Infinity, Infinity, Infinity),
            }).ToArray();

            double[] path = [0, .. MostLikelyPath.Between(limits, correlations), 0];

            // The log density is concave, so a path that is best in each period alone is the best of all.
            double[] padded = [0, .. correlations, 0];
            for (var t = 0; t < Periods; t++)
            {
                var (before, after) = (padded[t], padded[t + 1]);
                var pull = (before * (1 - (after * after)) * path[t]) + (after * (1 - (before * before)) * path[t + 2]);
                var best = pull / (1 - Math.Pow(before * after, 2));
                Assert.Equal(Math.Clamp(best, limits[t].Lower, limits[t].Upper), path[t + 1], 1e-9);
            }
        }
    }
}
