using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Tests.Hedging;

public class PlanTests(PlanningHost host)
{
    [Fact]
    public async Task The_example_keeps_its_limits_and_its_promise_on_days_drawn_here()
    {
        var study = Studies.Example();

        var result = await host.PlanAsync(study);

        AssertConsistent(study, result);
        Assert.Matches("^The plan has an expected cost of [0-9,.]+, and keeps the load covered", result.Report.Detail);
        Assert.DoesNotMatch("an objective|chance constraint[^s]", $"{result}");
        Assert.InRange(result.Reliability, 0.95, 0.953);
        Assert.Equal(result.Reliability, Studies.Coverage(study, result, 100_000), 0.003);
        Assert.Equal(result.Reliability, result.SimulatedReliability, 0.003);
        Assert.Equal(
            [ChanceMethod.ExpectedValue, ChanceMethod.Individual, ChanceMethod.Sqp, ChanceMethod.Bonferroni],
            result.Comparison.OrderBy(outcome => outcome.Objective).Select(outcome => outcome.Method));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public async Task A_certain_load_is_bought_as_it_is(double deviation)
    {
        var study = Studies.Parse("""
            {
              "periodHours": 1, "reliability": 0.9,
              "load": { "gaussian": { "meanMw": [100, 0, 200], "hourlyCorrelation": 0.5 } },
              "sources": [
                { "name": "Spot", "kind": "SOURCE_KIND_MARKET", "maxMw": [300, 0, 300], "costPerMwh": [5, 6, 7] }
              ]
            }
            """);
        study.Load.Gaussian.StandardDeviationMw.Add([deviation, 0, deviation]);

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Equal(1900, result.Cost, 0.01);
        Assert.Equal(1, result.SimulatedReliability);
    }

    [Fact]
    public async Task Ranges_guarantee_the_promise_with_any_level_and_with_units_that_are_on_or_off()
    {
        var study = Studies.Ranged();
        study.Options.Compare.Add([ChanceMethod.RobustKnapsack, ChanceMethod.MaxReliability]);
        var free = await host.PlanAsync(study);
        study.Options = null;
        study.Sources[0].Decision = study.Sources[1].Decision = SourceDecision.OnOff;

        var switched = await host.PlanAsync(study);

        AssertConsistent(study, switched);
        Assert.False(free.HasReliability);
        Assert.Equal([true, false, false, true, true, true], free.Comparison.Select(one => one.GuaranteesReliability));
        Assert.InRange(switched.SimulatedReliability, 0.95, 1);
        Assert.True(switched.Cost > free.Cost);
        Assert.All(switched.Sources[0].ScheduledMw, mw => Assert.True(mw is 0 or 300));
    }

    [Fact]
    public async Task A_plan_on_few_scenarios_does_worse_on_new_days_and_says_so()
    {
        var study = Studies.Sampled(100);

        var result = await host.PlanAsync(study);

        AssertConsistent(study, result);
        Assert.Equal(0.95, result.Reliability, 1e-9);
        Assert.InRange(Studies.Coverage(Studies.Example(), result, 10_000), 0.75, 0.92);
        Assert.Contains("is optimistic", Assert.Single(result.Report.Warnings));
    }

    // Independent periods of equal price share the risk equally, and water goes where it replaces the market.
    [Fact]
    public async Task A_certain_supply_buys_the_quantile_of_the_load()
    {
        var result = await host.PlanAsync(Studies.Parse("""
            { "periodHours": 0.5, "reliability": 0.9, "options": { "relativeGap": 1e-6 },
              "load": { "gaussian": { "meanMw": [100, 140], "standardDeviationMw": 10, "hourlyCorrelation": 0 } },
              "sources": [
                { "name": "water", "kind": "SOURCE_KIND_HYDRO", "maxMw": 50, "energyMwh": 30,
                  "availability": { "mean": 0.5 } },
                { "name": "market", "kind": "SOURCE_KIND_MARKET", "maxMw": 500, "costPerMwh": 80 }] }
            """));

        var supply = 240 + (2 * Normal.InvCDF(0, 10, Math.Sqrt(0.9)));
        Assert.Equal(80 * ((0.5 * supply) - 15), result.Cost, 0.1);
        Assert.InRange(result.LowerBound, result.Cost - 0.1, result.Cost);
    }

    // The weights let only the first scenario fail, so the load to cover is 60 and 120.
    [Theory]
    [InlineData(SourceDecision.Unspecified, 1000, 1000, 100, 7000 + 2000)]
    [InlineData(SourceDecision.Unspecified, 11_000, 1000, 0, 18_000)]
    [InlineData(SourceDecision.Unspecified, 1000, 45, 0, 18_000)]
    [InlineData(SourceDecision.AnyLevel, 1000, 45, 95, 6700 + 2500)]
    [InlineData(SourceDecision.AnyLevel, 11_000, 1000, 0, 18_000)]
    public async Task A_contract_is_signed_if_it_pays_and_fits_the_band(
        SourceDecision decision, double fixedCost, double maxSurplusMw, double blockMw, double cost)
    {
        var study = Studies.Parse("""
            { "periodHours": 1, "reliability": 0.9,
              "load": { "sample": { "scenarios": [
                { "valuesMw": [300, 300], "weight": 0.1 }, { "valuesMw": [60, 110] }, { "valuesMw": [50, 120] }] } },
              "sources": [
                { "name": "block", "kind": "SOURCE_KIND_CONTRACT", "maxMw": 100, "costPerMwh": 30 },
                { "name": "market", "kind": "SOURCE_KIND_MARKET", "maxMw": 500, "costPerMwh": 100 }] }
            """);
        (study.Sources[0].Decision, study.Sources[0].FixedCost, study.MaxSurplusMw) =
            (decision, fixedCost, maxSurplusMw);

        var result = await host.PlanAsync(study);

        Assert.Equal(cost, result.Cost, 1e-6);
        Assert.All(result.Sources[0].ScheduledMw, mw => Assert.Equal(blockMw, mw, 1e-6));
        Assert.Equal(2 / 2.1, result.Reliability, 1e-9);
        Assert.Equal((30 + 110) / 2.1, result.ExpectedLoadMw[0], 1e-9);
    }

    [Theory]
    [InlineData(110, "reliability", 0.99, 0.841)]
    [InlineData(90, "load.gaussian.meanMw", 100, 90)]
    public async Task Too_little_supply_names_what_fails_and_the_highest_reliability(
        double maxMw, string field, double required, double reachable)
    {
        var result = await host.PlanAsync(Studies.Parse($$"""
            { "periodHours": 1, "reliability": 0.99,
              "load": { "gaussian": { "meanMw": [20, 100], "standardDeviationMw": 10, "hourlyCorrelation": 0.5 } },
              "sources": [{ "name": "unit", "kind": "SOURCE_KIND_THERMAL", "maxMw": {{maxMw}} }] }
            """));

        var fault = result.Report.Infeasibility;
        Assert.Equal(
            (Termination.Infeasible, field, required), (result.Report.Termination, fault.Field, fault.Required));
        Assert.Equal(reachable, fault.Reachable, 0.002);
        Assert.Equal(Normal.CDF(100, 10, maxMw), result.MaxReliability, 0.002);
        Assert.Contains("tightest in period 2", result.Report.Detail);
        Assert.DoesNotContain("chanceConstraints", $"{result}");
        Assert.Empty(result.Sources);
    }

    private static void AssertConsistent(SupplyHedgingStudy study, SupplyHedgingResult result)
    {
        Assert.Equal(result.Cost, result.Sources.Sum(plan => plan.Cost), 1e-6);
        foreach (var (source, plan) in study.Sources.Zip(result.Sources))
        {
            var energyCost = study.PeriodHours * plan.ExpectedMw.Zip(source.CostPerMwh, (mw, cost) => mw * cost).Sum();
            Assert.Equal(energyCost + (plan.ScheduledMw.Max() > 0 ? source.FixedCost : 0), plan.Cost, 1e-6);
            Assert.All(plan.ScheduledMw.Zip(source.MaxMw), pair => Assert.InRange(pair.First, 0, pair.Second));
            Assert.True(!source.HasEnergyMwh || study.PeriodHours * plan.ScheduledMw.Sum() <= source.EnergyMwh + 1e-3);
            Assert.True(source.Kind != SourceKind.Contract
                || plan.ScheduledMw.Max() == 0 || plan.ScheduledMw.Equals(source.MaxMw));
        }
    }
}
