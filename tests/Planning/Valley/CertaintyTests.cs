using EnergyMesh.Common.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Planning.Tests.Valley.Valleys;

namespace EnergyMesh.Planning.Tests.Valley;

/// <summary>Valleys whose inflows are certain, or nearly so.</summary>
public sealed class CertaintyTests(PlanningHost host)
{
    public static MatrixTheoryData<ChanceMethod, double> Cases => new(
        [ChanceMethod.Hyperplanes, ChanceMethod.Sqp], [0, 1e-300, 1e-30, 1e-16, 1e-12, 1e-9, 1e-6, 1e-3]);

    // The deterministic valley among SDDP.jl's examples, whose optimum is 835.
    [Fact]
    public async Task A_valley_needs_neither_inflows_nor_a_reliability()
    {
        var study = new HydroValleyStudy { PeriodHours = 1, PricePerMwh = { 1, 2, 3 } };
        study.Add("upper", 720_000, 720_000).Downstream = "lower";
        study.Add("lower", 720_000, 720_000);
        study.Turbines.Add(study.Reservoirs.Select(one => Turbine(one.Name, (50, 55), (60, 65), (70, 70))));

        var plan = await host.PlanAsync(study);

        Assert.Equal(835, plan.Objective, 1e-6);
        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.Equal([1, 1], [plan.Reliability, plan.SimulatedReliability]);
        Assert.Empty(plan.Fans);
    }

    // The lake holds 10 and gains 20 an hour. All that the last level can spare is sold in the dearer second hour.
    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_vanishing_variance_leads_to_the_certain_plan(ChanceMethod method, double variance)
    {
        var study = Lake(40, 50);
        study.Reservoirs[0].MaxVolumeM3[0] = study.Reservoirs[0].MaxVolumeM3[1] = 1e10;
        study.Inflows.Process.InnovationCovariance[0] = variance;
        study.Options = new() { Method = method, SimulationCount = 2000 };
        study.Options.Compare.Add(GaussianMethods);

        var plan = await host.PlanAsync(study);

        var optimum = 50 * (50 - (Normal.InvCDF(0, 1, 0.9) * Math.Sqrt(2 * variance)));
        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.InRange(plan.Objective, 0.999 * optimum, optimum + 1e-6);
        Assert.InRange(plan.Bound, optimum - 1e-6, 1.001 * optimum);
        Assert.InRange(plan.Reliability, 0.9, 1);
    }

    // What the lake releases moves the pond by thousands of its deviations.
    [Fact]
    public async Task Sqp_matches_the_hyperplanes_above_a_nearly_certain_pond()
    {
        var study = Lake([.. Enumerable.Range(0, 12).Select(t => 40 + (30 * Math.Sin(t)))]);
        study.Reservoirs[0].Downstream = "pond";
        study.Reservoirs[0].MaxVolumeM3.Clear();
        study.Reservoirs[0].MaxVolumeM3.Add(study.PricePerMwh.Select(_ => 200_000.0));
        study.Add("pond", 100_000, 400_000).InflowSeries = "brook";
        study.Turbines.Add(Turbine("pond", (30, 15)));
        var process = study.Inflows.Process;
        process.Series.Add(new ProcessSeries { Name = "brook", Trend = { study.PricePerMwh.Select(_ => 1.0) } });
        process.InnovationCovariance.Add([0, 0, 1e-6]);
        study.Options = new() { Method = ChanceMethod.Sqp, SimulationCount = 2000 };
        study.Options.Compare.Add(ChanceMethod.Hyperplanes);

        var plan = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, plan.Report.Termination);
        Assert.InRange(plan.Objective, 0.998 * plan.Comparison[1].Objective, plan.Bound);
    }

    [Fact]
    public async Task A_level_without_variance_may_be_held_at_one_volume()
    {
        var study = Lake(50);
        study.Inflows.Process.InnovationCovariance[0] = 0;
        study.Reservoirs[0].MinVolumeM3.Add(1800);
        study.Reservoirs[0].MaxVolumeM3[0] = 1800;

        Assert.Equal(50 * 29.5, (await host.PlanAsync(study)).Objective, 1e-6);
    }

    [Fact]
    public async Task Inflows_that_no_reservoir_takes_are_not_dropped_silently()
    {
        var study = Lake(50);
        study.Reservoirs[0].InflowSeries = "";

        var plan = await host.PlanAsync(study);

        Assert.Equal(500, plan.Objective, 1e-6);
        Assert.Contains(plan.Report.Warnings, warning => warning.Contains("inflows.process is not used"));
    }

    // The pond has no way to lose water or gain any, so without the move its limit could not be kept.
    [Theory]
    [InlineData(1e6 + 0.1, 1e6)]
    [InlineData(-0.1, 0)]
    public async Task A_carried_state_that_is_off_by_rounding_is_moved_onto_its_bound(double given, double used)
    {
        var study = Lake(50);
        var pond = study.Add("pond", given, 1e6);
        pond.RecentReleaseM3PerS.Add(-1e-9);

        var plan = await host.PlanAsync(study);

        Assert.Equal([used], plan.Reservoirs[1].VolumeM3);
    }
}
