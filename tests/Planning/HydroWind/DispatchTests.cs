using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.HydroWind;

/// <summary>Reliability 0, which leaves the water's linear program.</summary>
public class DispatchTests(PlanningHost host)
{
    [Fact]
    public async Task The_papers_risk_neglecting_profit_reproduces()
    {
        var result = await host.PlanAsync(Studies.Example(0));

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Equal(25698, result.Profit, 0.5);
        Assert.All(result.SupportMw, support => Assert.Equal(0, support));
    }

    [Fact]
    public async Task The_merit_order_agrees_with_a_linear_program_on_profit_and_feasibility()
    {
        var infeasibleCount = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var study = Studies.Random(seed);
            (study.Reliability, study.SimulationPathCount) = (0, 1000);
            study.Hydro.MaxPowerMw *= 0.9;

            var (result, optimum) = (await host.PlanAsync(study), LinearOptimum(study));

            Assert.Equal(optimum is null, result.Report.Termination == Termination.Infeasible);
            Assert.Equal(optimum ?? 0, result.Profit, 1e-4 * study.Hydro.MaxPowerMw);
            infeasibleCount += optimum is null ? 1 : 0;
        }

        Assert.InRange(infeasibleCount, 1, 100);
    }

    [Theory]
    [InlineData(false, 10, 5, 0, -50)]
    [InlineData(true, 10, 0, 5000, 0)]
    public async Task A_full_reservoir_at_a_negative_price_serves_demand_then_sells_or_spills_the_rest(
        bool allowSpill, double support, double sale, double spill, double profit)
    {
        var study = Studies.Ample(0, -10);
        (study.Hydro.InitialVolumeM3, study.Hydro.InflowM3PerHour[0]) = (study.Hydro.MaxVolumeM3, 15_000);
        study.Hydro.AllowSpill = allowSpill;

        var result = await host.PlanAsync(study);

        Assert.Equal([support, sale, spill], [result.SupportMw[0], result.SaleMw[0], result.SpillM3PerHour[0]]);
        Assert.Equal(profit, result.Profit);
        Assert.Contains(allowSpill ? "spills 5,000" : "negative price", Assert.Single(result.Report.Warnings));
    }

    [Theory]
    [InlineData(30_000, 0, "hydro.maxVolumeM3", 1, 50_000, 60_000)]
    [InlineData(-15_000, 0, "hydro.minVolumeM3", 2, 0, -5000)]
    [InlineData(1000, 45_000, "hydro.minFinalVolumeM3", 2, 45_000, 43_000)]
    public async Task A_volume_limit_that_cannot_be_kept_is_named_with_its_period_and_size(
        double inflow, double final, string field, int period, double required, double reachable)
    {
        var study = Studies.Ample(0.5, 10, 20, 30);
        (study.Hydro.InitialVolumeM3, study.Hydro.MaxVolumeM3, study.Hydro.MinFinalVolumeM3) = (40_000, 50_000, final);
        study.Hydro.InflowM3PerHour.Clear();
        study.Hydro.InflowM3PerHour.Add([inflow, inflow, inflow]);

        var result = await host.PlanAsync(study);

        var expected = new Infeasibility { Field = field, Period = period, Required = required, Reachable = reachable };
        Assert.Equal(expected, result.Report.Infeasibility);
        Assert.Contains($"period {period + 1}", result.Report.Detail);
        Assert.Empty(result.SaleMw);
    }

    // The paper's own form: cumulative sums of sale, support and spill, in units of the turbine's power.
    private static double? LinearOptimum(HydroWindStudy study)
    {
        var (hydro, count, region) = (study.Hydro, study.PricePerMwh.Count, new Polyhedron());
        var objective = new QuadraticObjective(3 * count);
        var perM3 = hydro.MwhPerM3 / (hydro.MaxPowerMw * study.PeriodHours);
        var (water, used) = (hydro.InitialVolumeM3, new List<Term>());
        for (var t = 0; t < count; t++)
        {
            var sale = new Term(region.AddVariable(new Limits(0, 1)), 1);
            var support = new Term(region.AddVariable(new Limits(0, study.DemandMw[t] / hydro.MaxPowerMw)), 1);
            used.AddRange(sale, support, new Term(region.AddVariable(new Limits(0, hydro.AllowSpill ? 1e3 : 0)), 1));
            water += hydro.InflowM3PerHour[t] * study.PeriodHours;
            var floor = t == count - 1 ? hydro.MinFinalVolumeM3 : hydro.MinVolumeM3;
            region.AddRow(Limits.AtMost(1), sale, support);
            region.AddRow(new Limits((water - hydro.MaxVolumeM3) * perM3, (water - floor) * perM3), [.. used]);
            objective.Cost[sale.Variable] = -study.PricePerMwh[t] / 100;
        }

        var solution = new QpSolver(region).Solve(objective);
        Assert.NotEqual(QpStatus.NotConverged, solution.Status);
        return solution.Status == QpStatus.Optimal
            ? -100 * solution.Objective * hydro.MaxPowerMw * study.PeriodHours
            : null;
    }
}
