using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Planning.Tests.Valley.Valleys;

namespace EnergyMesh.Planning.Tests.Valley;

/// <summary>Water has no value in these valleys, so spilling it costs nothing.</summary>
public sealed class SpillTests(PlanningHost host)
{
    public static TheoryData<ChanceMethod> Methods => [.. GaussianMethods];

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task No_method_spills_what_the_lake_can_hold(ChanceMethod method)
    {
        var study = Spillway(method, 500_000, 30, 30, 30);

        var plan = await host.PlanAsync(study);

        Assert.Equal(900, plan.Objective, 1e-6);
        Assert.Equal([0, 0, 0], plan.Reservoirs[0].SpillM3PerS);
        Assert.InRange(plan.Reliability, 0.9999, 1);
    }

    // The lake is full, and the turbine takes 10 of the inflow of 20 ± 2. The rest must go, with the method's margin.
    [Theory]
    [InlineData(ChanceMethod.Hyperplanes, 0.9)]
    [InlineData(ChanceMethod.Sqp, 0.9)]
    [InlineData(ChanceMethod.Individual, 0.9)]
    [InlineData(ChanceMethod.Bonferroni, 0.95)]
    [InlineData(ChanceMethod.Ellipsoid, 0.95)]
    [InlineData(ChanceMethod.ExpectedValue, 0.5)]
    public async Task A_flood_is_spilled_only_as_far_as_the_method_asks(ChanceMethod method, double level)
    {
        var plan = await host.PlanAsync(Spillway(method, 1e6, 30));

        Assert.Equal(300, plan.Objective, 1e-6);
        Assert.Equal(10 + (2 * Normal.InvCDF(0, 1, level)), plan.Reservoirs[0].SpillM3PerS[0], 0.05);
    }

    // Spilling early costs nothing more, so only the last level need carry risk.
    [Fact]
    public async Task A_joint_plan_spills_the_least_that_keeps_the_promise()
    {
        var plan = await host.PlanAsync(Spillway(ChanceMethod.Hyperplanes, 1e6, 30, 30, 30, 30));

        var least = 40 + (2 * Math.Sqrt(4) * Normal.InvCDF(0, 1, 0.9));
        Assert.InRange(plan.Reservoirs[0].SpillM3PerS.Sum(), least, 1.005 * least);
        Assert.InRange(plan.Reliability, 0.9, 0.91);
    }

    [Fact]
    public async Task Water_is_still_spilled_where_a_turbine_below_gains_by_it()
    {
        var study = Spillway(ChanceMethod.Hyperplanes, 500_000, 30);
        study.Reservoirs[0].Downstream = "pond";
        study.Add("pond", 0, 1e6);
        study.Turbines.Add(Turbine("pond", (25, 25)));

        var plan = await host.PlanAsync(study);

        Assert.Equal(30 * 35, plan.Objective, 1e-6);
        Assert.Equal(15, plan.Reservoirs[0].SpillM3PerS[0], 1e-6);
    }

    private static HydroValleyStudy Spillway(ChanceMethod method, double initial, params double[] prices)
    {
        var study = Lake(prices);
        study.Turbines[0] = Turbine("lake", (10, 10));
        study.Reservoirs[0].InitialVolumeM3 = initial;
        study.Reservoirs[0].MaxSpillM3PerS = 100;
        study.Options = new() { Method = method, SimulationCount = 2000 };
        return study;
    }
}
