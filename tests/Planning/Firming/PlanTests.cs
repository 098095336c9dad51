using EnergyMesh.Common.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Planning.Tests.Firming;

/// <summary>The deterministic and the expected-profit planner, and the limits on an engagement.</summary>
public class PlanTests(PlanningHost host)
{
    [Fact]
    public Task The_deterministic_plan_earns_what_the_papers_program_does() =>
        Assert.AllAsync(Enumerable.Range(0, 100), async seed =>
        {
            var study = Studies.Random(seed, 1 + (seed % 12));
            study.Deterministic = seed % 2 == 0 ? new() : new() { Quantile = 0.2 };
            var path = study.Level(seed % 2 == 0 ? 0.5 : 0.2);
            using var model = new PaperModel(study.Day(), hasBinaries: true);
            var best = model.Maximize(model.Profit(path, PaperModel.NearestFinalKwh(study.Day(), [path])));

            var result = await host.PlanAsync(study);

            Assert.Equal(best is null ? Termination.Infeasible : Termination.Optimal, result.Report.Termination);
            Assert.Equal(best ?? 0, result.Profit, 1e-4);
            Assert.Equal(best ?? 0, result.UpperBound, 1e-4);
        });

    [Fact]
    public Task The_expected_profit_plan_is_the_best_mix_of_the_mean_and_the_worst_half() =>
        Assert.AllAsync(Enumerable.Range(0, 150), async seed =>
        {
            var (periods, weight) = (2 + (seed % 7), seed % 3 / 2.0);
            var study = Studies.Random(seed, periods);
            var paths = Enumerable.Range(1, 4).Select(k => Studies.Random(seed + k, periods).Level(0.5)).ToList();
            study.ExpectedProfit = new() { CvarWeight = weight, CvarTail = 0.5 };
            study.ExpectedProfit.Scenarios.Add(paths.Select(path => new Scenario { ValuesKw = { path } }));
            using var model = new PaperModel(study.Day(), hasBinaries: false);
            var profits = paths.ConvertAll(path => model.Profit(path, PaperModel.NearestFinalKwh(study.Day(), [path])));
            var cvar = model.Least(profits.SelectMany((one, k) => profits.Take(k).Select(other => (one + other) / 2)));
            var best = model.Maximize(((1 - weight) * profits.ToArray().Sum() / 4) + (weight * cvar));

            var result = await host.PlanAsync(study);

            Assert.Equal(best is null ? Termination.Infeasible : Termination.Optimal, result.Report.Termination);
            Assert.Equal(best ?? 0, ((1 - weight) * result.ExpectedProfit) + (weight * result.Cvar), 1e-4);
            Assert.Equal(result.ScenarioProfits.Order().Take(2).Sum() / 2, result.Cvar, 1e-9);
        });

    [Theory]
    [InlineData(0, 50, 41, 5)]
    [InlineData(1, 20, 20, 20)]
    public async Task One_period_is_a_newsvendor_problem(double cvarWeight, double kw, double mean, double cvar)
    {
        // Generation is 20 with probability 0.1, and else 50. Nominating 50 earns 20 - 2 · 30 or 50.
        var study = new FirmingPlanStudy
        {
            PeriodHours = 1,
            Plant = new() { CapacityKw = 100 },
            Contract = new() { PricePerKwh = { 1 }, PenaltyFactor = 2 },
            ExpectedProfit = new() { CvarWeight = cvarWeight, CvarTail = 0.2 },
        };
        study.ExpectedProfit.Scenarios.Add([new() { ValuesKw = { 20 } }, new() { ValuesKw = { 50 }, Weight = 9 }]);

        var result = await host.PlanAsync(study);

        Assert.Equal([kw], result.EngagementKw);
        Assert.Equal(mean, result.ExpectedProfit, 1e-9);
        Assert.Equal(cvar, result.Cvar, 1e-9);
    }

    [Fact]
    public async Task Scenarios_are_drawn_by_their_seed()
    {
        var study = Studies.Small();
        study.ExpectedProfit = new() { ScenarioCount = 12 };

        var (first, again) = (await host.PlanAsync(study), await host.PlanAsync(study));
        study.ExpectedProfit.Seed = 2;
        var other = await host.PlanAsync(study);

        Assert.Equal(12, first.ScenarioProfits.Count);
        Assert.Equal(first.EngagementKw, again.EngagementKw);
        Assert.NotEqual(first.ScenarioProfits, other.ScenarioProfits);
    }

    [Fact]
    public async Task At_a_negative_price_the_plant_curtails_and_in_the_dark_it_nominates_nothing()
    {
        var study = Studies.Small();
        study.Contract.PricePerKwh[2] = -0.2;

        var result = await host.PlanAsync(study);

        Assert.Equal(0, result.Schedule.ExportKw[2]);
        Assert.Equal(0, result.EngagementKw[0]);
    }

    [Fact]
    public async Task An_engagement_keeps_its_ramps_to_the_last_bit()
    {
        var study = Studies.Small();
        study.Contract.RampLimitKw.Add([0.1, 0.1, 0.1, 0.7, 0.3, 1.1]);
        study.Contract.PreviousEngagementKw = 0.1;

        var plan = (await host.PlanAsync(study)).EngagementKw;

        Assert.Equal(1.4, plan[4], 1e-12);
        Assert.All(plan.Prepend(0.1).Zip(plan, study.Contract.RampLimitKw), step =>
            Assert.True(Math.Abs(step.Second - step.First) <= step.Third));
    }

    [Theory]
    [InlineData(0, "contract.minEngagementKw", 2, 40, 30)]
    [InlineData(95, "contract.maxEngagementKw", 3, 50, 55)]
    public async Task A_limit_beyond_the_ramps_is_named(
        double previousKw, string field, int period, double required, double reachable)
    {
        var study = Studies.Small();
        study.Contract.RampLimitKw.Add(Enumerable.Repeat(10.0, 6));
        study.Contract.MinEngagementKw.Add([0, 0, 40, 0, 0, 0]);
        study.Contract.MaxEngagementKw.Add([100, 100, 100, 50, 100, 100]);
        study.Contract.PreviousEngagementKw = previousKw;

        var result = await host.PlanAsync(study);

        var expected = new Infeasibility { Field = field, Period = period, Required = required, Reachable = reachable };
        Assert.Equal((Termination.Infeasible, expected), (result.Report.Termination, result.Report.Infeasibility));
        Assert.Empty(result.EngagementKw);
    }
}
