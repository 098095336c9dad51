using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Planning.Tests.Valley.Valleys;

namespace EnergyMesh.Planning.Tests.Valley;

public sealed class RefusalTests(PlanningHost host)
{
    private static readonly (Action<HydroValleyStudy> Spoil, string Message)[] Faults =
    [
        (study => study.Reservoirs[3].Downstream = "Larch Lake",
            "reservoirs[1].downstream makes a cycle: Larch Lake → Mill Pond → Weir → Larch Lake."),
        (study => study.Reservoirs[3].Downstream = "Weir", "reservoirs[3].downstream makes a cycle: Weir → Weir."),
        (study => study.Reservoirs[0].Downstream = "Mil Pond",
            "reservoirs[0].downstream is \"Mil Pond\", which is no reservoir. Did you mean Mill Pond?"),
        (study => study.Turbines[1].Reservoir = "Sea", "turbines[1].reservoir is \"Sea\", which is no reservoir."),
        (study => study.Pumps[0].To = "", "pumps[0].to is missing. Known names: High Lake, "),
        (study => study.Pumps[0].To = "Mill Pond", "pumps[0].to is \"Mill Pond\", which it also draws from."),
        (study => study.Reservoirs[1].Name = "High Lake", "reservoirs[1].name is \"High Lake\", the name of another"),
        (study => study.Turbines[0].Curve[2].PowerMw = 90, "turbines[0].curve[2].powerMw is 90, which adds"),
        (study => study.Turbines[0].Curve[1].FlowM3PerS = 14,
            "turbines[0].curve[1].flowM3PerS is 14; it must be above turbines[0].curve[0].flowM3PerS (14)"),
        (study => study.Reservoirs[0].WaterValues[1].ValuePerM3 = 1, "reservoirs[0].waterValues[1].valuePerM3 is 1,"),
        (study => study.Reservoirs[2].MinVolumeM3[5] = 9e6,
            "reservoirs[2].minVolumeM3[5] is 9000000, above reservoirs[2].maxVolumeM3[5]"),
        (study => study.Reservoirs[0].MaxVolumeM3[7] = 2e6,
            "reservoirs[0].maxVolumeM3[7] is 2000000, like reservoirs[0].minVolumeM3[7]"),
        (study => study.Reservoirs[0].InitialVolumeM3 = -1000, "reservoirs[0].initialVolumeM3 is -1000;"),
        (study => study.Reservoirs[2].MaxVolumeM3.Add(1), "reservoirs[2].maxVolumeM3 has length 25"),
        (study => study.Reservoirs[2].ClearInitialVolumeM3(), "reservoirs[2].initialVolumeM3 is missing"),
        (study => study.Reservoirs[0].RecentReleaseM3PerS.Add(1), "reservoirs[0].recentReleaseM3PerS has 3 values"),
        (study => study.Reservoirs[0].DelayHours = double.NaN, "reservoirs[0].delayHours is NaN"),
        (study => study.Reservoirs[0].InflowSeries = "snow", "reservoirs[0].inflowSeries is \"snow\", which is no"),
        (study => study.Inflows.PeriodHours = 1, "inflows.process.series[0].trend covers 24 hours, but the plan lasts"),
        (study => study.Inflows.Process.InnovationCovariance[0] = -1, "inflows.process.innovationCovariance[0] is -1"),
        (study => study.Inflows = null, "inflows is missing"),
        (study => study.Reliability = 1, "reliability is 1;"),
        (study => study.PricePerMwh.Add(new double[500]), "pricePerMwh has 524 periods"),
        (study => study.Options.SimulationCount = 3_000_000, "options.simulationCount is 3000000"),
        (study => study.Options.RelativeGap = -1, "options.relativeGap is -1"),
        (study => study.Options.Compare[1] = ChanceMethod.Hoeffding, "options.compare[1] is CHANCE_METHOD_HOEFFDING"),
    ];

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, Faults.Length)];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_fault_is_refused_in_the_words_of_the_valley(int index)
    {
        var study = Example();
        Faults[index].Spoil(study);

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => host.PlanAsync(study));

        Assert.StartsWith(Faults[index].Message, $"{Assert.Single(refusal.Violations)}");
    }

    [Fact]
    public async Task A_promise_out_of_reach_returns_the_highest_one_and_the_level_that_is_tightest()
    {
        var study = Lake(50);
        study.Reservoirs[0].MaxVolumeM3[0] = 2 * 7200;

        var plan = await host.PlanAsync(study);

        var fault = plan.Report.Infeasibility;
        Assert.Equal((2 * Normal.CDF(0, 1, 1)) - 1, plan.MaxReliability, 1e-3);
        Assert.Equal(("reliability", 0.9, plan.MaxReliability), (fault.Field, fault.Required, fault.Reachable));
        Assert.Contains("lake has the least room, in period 1 (hour 0 to 1): its limits are 2 ", plan.Report.Detail);
        Assert.Empty(plan.Turbines);
    }

    [Fact]
    public async Task A_cautious_method_that_fails_alone_is_named_as_the_cause()
    {
        var study = Lake(50, 50, 50, 50, 50, 50);
        study.Reservoirs[0].MaxVolumeM3[5] = 5 * 7200 * Math.Sqrt(6);
        study.Options.Method = ChanceMethod.Ellipsoid;

        var plan = await host.PlanAsync(study);

        Assert.Equal("options.method", plan.Report.Infeasibility.Field);
        Assert.InRange(plan.MaxReliability, 0.9, (2 * Normal.CDF(0, 1, 2.5)) - 1 + 1e-3);
    }

    // Volumes are in hours of 1 m³/s. The lake can give 30 in the first hour and then 20, which take an hour to arrive.
    [Theory]
    [InlineData(new[] { -5.0, -20, -20, -35, 0 }, "minVolumeM3", 3, 0, -5, "pond runs short in period 4")]
    [InlineData(new[] { 30.0, 30, 30, 0, 0 }, "maxVolumeM3", 2, 72, 95, "pond overflows in period 3")]
    public async Task A_level_that_no_schedule_keeps_is_named_with_its_period_and_the_nearest_volume(
        double[] inflows, string field, int period, double required, double reachable, string detail)
    {
        var study = Lake(50, 50, 50, 50, 50);
        (study.Reservoirs[0].Downstream, study.Reservoirs[0].DelayHours) = ("pond", 1);
        study.Add("pond", 5 * 3600, 72 * 3600).InflowM3PerS.Add(inflows);

        var report = (await host.PlanAsync(study)).Report;

        var fault = report.Infeasibility;
        Assert.Equal(Termination.Infeasible, report.Termination);
        Assert.Equal(($"reservoirs[1].{field}", period, required * 3600), (fault.Field, fault.Period, fault.Required));
        Assert.Equal(reachable * 3600, fault.Reachable, 0.1);
        Assert.StartsWith(detail, report.Detail);
    }
}
