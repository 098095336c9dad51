using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Planning.Tests.Valley.Valleys;

namespace EnergyMesh.Planning.Tests.Valley;

public sealed class ClosedFormTests(PlanningHost host)
{
    private static readonly double Margin = 2 * Normal.InvCDF(0, 1, 0.9);

    [Fact]
    public async Task One_period_releases_all_but_the_quantile_of_the_inflow()
    {
        var plan = await host.PlanAsync(Lake(50));

        Assert.Equal(30 - Margin, plan.Turbines[0].FlowM3PerS[0], 0.002);
        Assert.Equal(50 * (30 - Margin), plan.Revenue, 0.1);
        Assert.Equal(7200, plan.Fans[0].StandardDeviationM3[0], 1e-6);
        Assert.Equal(1 - plan.SimulatedReliability, plan.Fans[0].BelowShare[0], 1e-12);
        Assert.InRange(0.9, plan.SimulatedLower, plan.SimulatedUpper);
        Assert.Contains(plan.Report.Warnings, warning => warning.Contains("left in lake has no value"));
    }

    [Theory]
    [InlineData(InflowUnit.M3PerS, 1)]
    [InlineData(InflowUnit.M3PerHour, 3600)]
    [InlineData(InflowUnit.M3, 86_400)]
    [InlineData(InflowUnit.Hm3, 0.0864)]
    [InlineData(InflowUnit.CubicFeetPerS, 35.314667)]
    [InlineData(InflowUnit.ThousandAcreFeet, 0.0700456)]
    public async Task A_daily_inflow_in_any_unit_is_steady_through_the_hours_of_its_day(InflowUnit unit, double size)
    {
        var study = Lake(10, 20, 50);
        (study.Inflows.Unit, study.Inflows.PeriodHours) = (unit, 24);
        study.Inflows.Process.Series[0].Trend[0] *= size;
        study.Inflows.Process.InnovationCovariance[0] *= size * size;

        var plan = await host.PlanAsync(study);

        Assert.Equal([7200, 14_400, 21_600], plan.Fans[0].StandardDeviationM3, (a, b) => Math.Abs(a - b) < 0.1);
        Assert.Equal([0, 0, 70 - (3 * Margin)], plan.Turbines[0].FlowM3PerS, (a, b) => Math.Abs(a - b) < 0.02);
    }

    // An hour of 1 m³/s is 3,600 m³, so the layers are worth 72 and 36 a MWh.
    [Theory]
    [InlineData(30, 0)]
    [InlineData(50, 15)]
    [InlineData(80, 30)]
    public async Task Water_is_released_down_to_the_layer_that_is_worth_more_than_the_price(double price, double flow)
    {
        var study = Lake(price);
        study.Options.Method = ChanceMethod.ExpectedValue;
        study.Reservoirs[0].WaterValues.Add([Worth(0.02), Worth(0.01, above: 54_000)]);

        var plan = await host.PlanAsync(study);

        var left = 30 - flow;
        Assert.Equal(flow, plan.Turbines[0].FlowM3PerS[0], 1e-6);
        Assert.Equal((72 * Math.Min(left, 15)) + (36 * Math.Max(0, left - 15)) - 720, plan.WaterValueChange, 1e-4);
    }

    [Fact]
    public async Task Water_on_its_way_arrives_late_and_keeps_its_value_after_the_end()
    {
        var study = Lake(40, 41);
        study.Options.Method = ChanceMethod.ExpectedValue;
        var lake = study.Reservoirs[0];
        (lake.Downstream, lake.DelayHours) = ("pond", 1.5);
        lake.RecentReleaseM3PerS.Add([8, 4]);
        lake.WaterValues.Add(Worth(0.02));
        study.Add("pond", 0, 1e6).WaterValues.Add(Worth(0.01));

        var plan = await host.PlanAsync(study);

        // 41 pays for the lake's 72 only with the 36 that the water is still worth on its way to the pond.
        Assert.Equal([0, 50], plan.Turbines[0].FlowM3PerS, Near);
        Assert.Equal([6 * 3600, 8 * 3600], plan.Reservoirs[1].VolumeM3, Near);
        Assert.Equal(50 * 3600, plan.Reservoirs[1].ArrivingM3, 1e-3);
        Assert.Equal((50 * 41) + (50 * 36) - 720, plan.Objective, 1e-3);
    }

    [Theory]
    [InlineData(ChanceMethod.ExpectedValue)]
    [InlineData(ChanceMethod.Hyperplanes)]
    [InlineData(ChanceMethod.Sqp)]
    public async Task At_negative_prices_a_turbine_passes_its_water_in_one_go_on_its_true_curve(ChanceMethod method)
    {
        var study = Lake(-10, -11);
        study.Options.Method = method;
        study.Add("pond", 40 * 3600, 1e6).MaxVolumeM3[1] = 0;
        study.Turbines.Add(Turbine("pond", (20, 30), (40, 40)));

        var plan = await host.PlanAsync(study);

        // The flat halves of both periods would seem to cost 210, and would in truth cost 630.
        Assert.Equal([40, 0], plan.Turbines[1].FlowM3PerS, Near);
        Assert.Equal(-400, plan.Objective, 1e-3);
        Assert.Contains(plan.Report.Warnings, warning => warning.Contains("negative price with pond plant"));
    }

    [Theory]
    [InlineData(35, 5)]
    [InlineData(45, 0)]
    public async Task A_pump_runs_when_its_power_costs_less_than_the_water_earns(double price, double flow)
    {
        var study = Lake(price, 50);
        study.Options.Method = ChanceMethod.ExpectedValue;
        study.Add("pond", 1e5, 1e6);
        study.Pumps.Add(new ValleyPump { Name = "p", From = "pond", To = "lake", MaxFlowM3PerS = 5, MaxPowerMw = 6 });

        var plan = await host.PlanAsync(study);

        Assert.Equal([flow, 0], plan.Pumps[0].FlowM3PerS, Near);
        Assert.Equal((50 * (50 + flow)) - (price * 1.2 * flow), plan.Revenue, 1e-3);
    }

    [Fact]
    public async Task A_full_lake_spills_rather_than_pay_to_generate()
    {
        var study = Lake(-5);
        var lake = study.Reservoirs[0];
        (lake.InitialVolumeM3, lake.MaxSpillM3PerS) = (1e6, 15);

        var plan = await host.PlanAsync(study);

        Assert.Equal(15, plan.Reservoirs[0].SpillM3PerS[0], 0.002);
        Assert.Equal(5 + Margin, plan.Turbines[0].FlowM3PerS[0], 0.002);
        Assert.Contains("The plan spills water at lake (54,000 m³).", plan.Report.Warnings);
    }

    [Fact]
    public async Task An_inflow_that_hardly_varies_is_planned_like_a_certain_one()
    {
        var study = Lake(50);
        study.Inflows.Process.InnovationCovariance[0] = 1e-12;

        Assert.Equal(30, (await host.PlanAsync(study)).Turbines[0].FlowM3PerS[0], 0.03);
    }

    [Fact]
    public async Task A_highest_reliability_near_one_keeps_the_digits_of_its_risk()
    {
        // The limits are nine standard deviations apart, so the least risk is 6.8 in a million.
        var study = Lake(50);
        (study.Reliability, study.Reservoirs[0].MaxVolumeM3[0]) = (0.999999, 9 * 7200);

        Assert.Contains("the highest is 99.999", (await host.PlanAsync(study)).Report.Detail);
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-3;
}
