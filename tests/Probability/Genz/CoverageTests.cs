using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests.Genz;

public sealed class CoverageTests
{
    [Fact]
    public void The_error_bound_covers_the_truth_in_at_least_98_of_100_problems()
    {
        var families = KnownProblems.Families;
        var errorsInBounds = Series(1080, trial =>
        {
            var random = new Random(trial);
            var problem = families[trial % families.Count](random);
            var options = new RectangleOptions
            {
                RelativeTolerance = Math.Pow(10, random.Between(-4, -2)),
                MaxSampleCount = 1 << 15,
                Seed = (uint)trial,
            };
            return problem.ErrorInBounds(problem.Solve(options));
        });

        // A bound that holds 99% of the time fails 11 times on average, and over 21 times in one of 500 such tests.
        var missCount = errorsInBounds.Count(error => !(error <= 1));
        TestContext.Current.TestOutputHelper!.WriteLine($"Missed {missCount}, at worst by {errorsInBounds.Max():F2}.");
        Assert.InRange(missCount, 0, 21);
        Assert.InRange(errorsInBounds.Max(), 0, 4);

        // Nor is it much wider than it has to be.
        Assert.InRange(errorsInBounds.Average(), 0.15, 0.4);
    }
}
