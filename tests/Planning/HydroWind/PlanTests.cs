using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Tests.HydroWind;

public class PlanTests(PlanningHost host)
{
    // The profits are the local optima that SciPy's SLSQP reaches.
    [Theory]
    [InlineData(0.7, 1049.53)]
    [InlineData(0.3, 9788.63)]
    public async Task The_example_earns_what_another_solver_finds_and_keeps_its_promise(double promise, double profit)
    {
        var study = Studies.Example(promise);

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.LocallyOptimal, result.Report.Termination);
        Assert.InRange(result.Profit, profit - 0.1, 1.02 * profit);
        Assert.InRange(result.Reliability, promise, promise + 1e-5);
        Assert.Equal(promise, PlainSimulation(study, result), 0.01);
        Assert.InRange(result.Reliability, result.Simulation.Lower, result.Simulation.Upper);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(14)]
    public async Task A_plan_conditioned_on_the_last_speed_keeps_its_promise_on_paths_from_that_speed(double speed)
    {
        var study = Studies.Example(0.5);
        study.Wind.Speed.LastSpeedMPerS = speed;

        var result = await host.PlanAsync(study);

        Assert.Equal(0.5, PlainSimulation(study, result), 0.01);
        Assert.Equal(speed > 7, result.Profit > (await host.PlanAsync(Studies.Example(0.5))).Profit);
    }

    [Fact]
    public async Task An_unreachable_promise_gives_the_highest_one_which_can_then_be_planned()
    {
        var refused = await host.PlanAsync(Studies.Example(0.9));
        var planned = await host.PlanAsync(Studies.Example(refused.MaxReliability));

        Assert.Equal(Termination.Infeasible, refused.Report.Termination);
        Assert.Equal(0.830, refused.MaxReliability, 0.001);
        Assert.Equal(("reliability", 0.9), (refused.Report.Infeasibility.Field, refused.Report.Infeasibility.Required));
        Assert.Empty(refused.SaleMw);
        Assert.InRange(planned.Reliability, refused.MaxReliability, 0.84);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Genz)]
    public async Task The_highest_reliability_of_a_random_plant_can_be_asked_for_as_it_is(Method method)
    {
        var askedCount = 0;
        foreach (var seed in Enumerable.Range(0, 30))
        {
            var study = Studies.Random(seed, mostPeriods: 8);
            (study.Reliability, study.Method, study.AccuracyLevel) = (0.9999, method, 1);
            study.Reliability = (await host.PlanAsync(study)).MaxReliability;
            if (study.Reliability > 0)
            {
                var report = (await host.PlanAsync(study)).Report;

                askedCount++;
                Assert.True(report.Termination != Termination.Infeasible, $"Seed {seed}: {report.Detail}");
            }
        }

        Assert.InRange(askedCount, 10, 30);
    }

    [Fact]
    public async Task A_promise_that_the_wind_keeps_alone_costs_nothing_and_is_optimal()
    {
        var result = await host.PlanAsync(Studies.Example(0.05));

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Equal(25698, result.Profit, 0.5);
    }

    [Fact]
    public async Task A_small_risk_is_not_reported_as_certainty()
    {
        var result = await host.PlanAsync(Studies.Ample(0.99999, 10).WithGaussianWind(6, 2, 0.9));

        Assert.Contains("with probability 99.999%.", result.Report.Detail);
    }

    [Fact]
    public async Task A_demand_beyond_turbine_and_wind_together_is_named()
    {
        var study = Studies.Ample(0.1, 10, 20, 30);
        study.DemandMw[1] = 62;

        var result = await host.PlanAsync(study);

        Assert.Equal((true, 0.0), (result.HasMaxReliability, result.MaxReliability));
        Assert.Equal(1, result.Report.Infeasibility.Period);
        Assert.Contains("period 2 (hour 1 to 2) is 2 MW more", result.Report.Detail);
    }

    // The turbine must add 6 MW, which takes 6,000 m³ an hour.
    [Fact]
    public async Task Water_that_runs_out_in_the_strongest_wind_is_named()
    {
        var study = Studies.Ample(0.1, 10, 20, 30);
        (study.Wind.RatedPowerMw, study.Hydro.InitialVolumeM3) = (4, 10_000);

        var result = await host.PlanAsync(study);

        Assert.Equal((0.0, 1), (result.MaxReliability, result.Report.Infeasibility.Period));
        Assert.Contains("2,000 m³ short in period 2", result.Report.Detail);
    }

    [Theory]
    [InlineData(0, 0.25)]
    [InlineData(3, 0.05)]
    public async Task The_Genz_route_keeps_its_promise_by_a_margin_that_costs_little(int level, double mostLost)
    {
        var study = Studies.Example(0.5);
        var exact = await host.PlanAsync(study);
        (study.Method, study.AccuracyLevel, study.StartCount) = (Method.Genz, level, 1);

        var result = await host.PlanAsync(study);

        Assert.InRange(result.Reliability - result.ReliabilityErrorBound, 0.5, 0.55);
        Assert.Equal(result.Reliability, PlainSimulation(study, result), 0.01);
        Assert.InRange(result.Profit, (1 - mostLost) * exact.Profit, exact.Profit);
        Assert.Contains($"level {level}", result.Report.Method);
    }

    [Fact]
    public async Task The_Genz_margin_grows_until_a_promise_near_the_highest_is_confirmed()
    {
        var study = MessageJson.Parse<HydroWindStudy>("""
            {
              "periodHours": 1, "reliability": 0.93323594, "method": "METHOD_GENZ", "accuracyLevel": 0,
              "pricePerMwh": [-25.544, 0, 13.072, -37.73, -67.912, 19.9],
              "demandMw": [1473.051, 1139.539, 1497.79, 1159.052, 1641.793, 1013.922],
              "hydro": {
                "maxPowerMw": 3326.933, "mwhPerM3": 0.001,
                "inflowM3PerHour": [2294304, 2421410, 1979301, 2471699, 2595697, 2731193],
                "minVolumeM3": 499040, "maxVolumeM3": 1497120, "initialVolumeM3": 1066254
              },
              "wind": { "gaussianPower": {
                "meanMw": [2655.18, 1557.937, 2714.381, 1916.631, 735.1611, 739.2136],
                "standardDeviationMw": [375.791, 354.008, 338.711, 478.929, 489.6738, 442.007],
                "hourlyCorrelation": 0.96
              } }
            }
            """);

        var result = await host.PlanAsync(study);

        Assert.InRange(result.Reliability - result.ReliabilityErrorBound, study.Reliability, 0.9334);
    }

    [Fact]
    public async Task Every_start_of_the_convex_variant_ends_at_the_same_profit()
    {
        var study = Studies.Example(0.8).WithGaussianWind(6, 2, 0.96);
        var once = await host.PlanAsync(study);
        study.StartCount = 6;

        var often = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, once.Report.Termination);
        Assert.Equal(often.Profit, once.Profit, 0.02);
    }

    [Fact]
    public async Task The_same_study_gives_the_same_result()
    {
        var (first, second) = (await host.PlanAsync(Studies.Example()), await host.PlanAsync(Studies.Example()));

        second.Report.Seconds = first.Report.Seconds;
        Assert.Equal(first, second);
    }

    // The service audits and simulates every plan, so a wrong one ends the call with an error.
    [Fact]
    public async Task Random_plants_get_a_converged_plan_or_their_highest_reliability()
    {
        int[] flatOptima = [243, 307, 409, 901];
        var solvedCount = 0;
        foreach (var seed in Enumerable.Range(0, 120).Concat(flatOptima))
        {
            var study = Studies.Random(seed);

            var result = await host.PlanAsync(study);

            var summary = $"Seed {seed}: {result.Report.Detail}";
            if (result.Report.Termination == Termination.Infeasible)
            {
                Assert.True(result.MaxReliability < study.Reliability, summary);
                continue;
            }

            solvedCount++;
            Assert.True(result.Report.Termination is Termination.Optimal or Termination.LocallyOptimal, summary);
            Assert.True(result.Reliability >= study.Reliability, summary);
            study.Reliability = 0;
            Assert.True(result.Profit <= (await host.PlanAsync(study)).Profit + 1e-6, summary);
        }

        Assert.InRange(solvedCount, 60, 119);
    }

    private static double PlainSimulation(HydroWindStudy study, HydroWindResult plan)
    {
        var (normal, model) = (new Normal(new Random(5)), study.Wind.Speed);
        var memory = Math.Pow(model.HourlyCorrelation, study.PeriodHours);
        var (counted, covered) = (0, 0);
        while (counted < 30_000)
        {
            var value = model.HasLastSpeedMPerS
                ? Math.Pow(model.LastSpeedMPerS, model.Exponent)
                : model.Mean + (model.StandardDeviation * normal.Sample());
            var (blows, covers) = (true, true);
            foreach (var (demand, support) in study.DemandMw.Zip(plan.SupportMw))
            {
                var innovation = model.StandardDeviation * Math.Sqrt(1 - (memory * memory)) * normal.Sample();
                value = ((1 - memory) * model.Mean) + (memory * value) + innovation;
                blows &= value >= 0;
                covers &= support + (study.Wind.CubicCoefficient * Math.Pow(value, 3 / model.Exponent)) >= demand;
            }

            counted += blows ? 1 : 0;
            covered += blows && covers ? 1 : 0;
        }

        return covered / (double)counted;
    }
}
