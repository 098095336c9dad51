using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Tests.HydroWind;

public sealed class BoundTests(PlanningHost host)
{
    [Fact]
    public async Task The_convex_variant_has_a_gap_below_the_papers()
    {
        var result = await host.PlanAsync(Studies.Example(0.8).WithGaussianWind(6, 2, 0.96));

        Assert.True(result.HasGap);
        Assert.InRange(result.Gap, 0, 3e-4);
        Assert.Equal(result.Profit * (1 + result.Gap), result.Bound, 1e-6);
    }

    [Fact]
    public async Task The_bound_of_a_sampled_plan_covers_the_exact_optimum()
    {
        var study = Studies.Ample(0.8, 10, 40, -5, 25, 60, 30).WithGaussianWind(6, 2, 0.8);
        var exact = await host.PlanAsync(study);
        (study.Method, study.AccuracyLevel) = (Method.Genz, 0);

        var sampled = await host.PlanAsync(study);

        Assert.InRange(exact.Profit, sampled.Profit, sampled.Bound);
        Assert.InRange(sampled.Bound, exact.Profit, 1.0002 * exact.Profit);
    }

    [Fact]
    public async Task Wind_speed_is_not_convex_and_gets_no_bound() =>
        Assert.False((await host.PlanAsync(Studies.Ample(0.5, 10, 20))).HasBound);
}
