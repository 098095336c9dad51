using EnergyMesh.Common.V1;
using EnergyMesh.Planning.Engine.Firming;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.Firming;

public class RobustTests(PlanningHost host)
{
    [Fact]
    public void The_worst_case_search_equals_brute_force() => Assert.All(Enumerable.Range(0, 1000), seed =>
    {
        var (study, budget) = (Studies.Random(seed, 1 + (seed % 8)), seed % 5);
        var set = new UncertaintySet(study.Level(0.5), study.Level(0.2), budget);
        var (day, paths) = (study.Day().Reachable(set.LeastCharging(study.Day().Store)), study.AllPaths(budget));
        var engagement = Studies.RandomEngagement(seed, day.PeriodCount);

        var worst = WorstPathSearch.Find(day, set, engagement);

        Assert.Equal(PaperModel.NearestFinalKwh(study.Day(), paths), day.Store.FinalKwh, 1e-9);
        Assert.Equal(paths.Min(path => day.Operate(engagement, path).Earnings.Profit), worst.Profit, 1e-9);
        Assert.Equal(day.Operate(engagement, worst.PathKw).Earnings.Profit, worst.Profit, 1e-9);
        Assert.Contains(worst.PathKw, paths);
    });

    [Theory]
    [InlineData(RobustAlgorithm.Ccg, WorstCaseSearch.Exact, 300)]
    [InlineData(RobustAlgorithm.Benders, WorstCaseSearch.Exact, 300)]
    [InlineData(RobustAlgorithm.Ccg, WorstCaseSearch.BigM, 40)]
    [InlineData(RobustAlgorithm.Benders, WorstCaseSearch.BigM, 40)]
    public Task Every_route_finds_the_optimum_over_all_paths(
        RobustAlgorithm algorithm, WorstCaseSearch search, int plantCount) =>
        Assert.AllAsync(Enumerable.Range(0, plantCount), async seed =>
        {
            var study = Studies.Random(seed, 3 + (seed % 4));
            study.Robust = new() { Budget = seed % 3, AbsoluteGap = 0 };
            (study.Robust.Algorithm, study.Robust.WorstCaseSearch) = (algorithm, search);
            var paths = study.AllPaths(study.Robust.Budget);
            var final = PaperModel.NearestFinalKwh(study.Day(), paths);
            using var model = new PaperModel(study.Day(), hasBinaries: false);
            var best = model.Maximize(model.Least(paths.Select(path => model.Profit(path, final))));

            var result = await host.PlanAsync(study);

            Assert.Equal(best is null ? Termination.Infeasible : Termination.Optimal, result.Report.Termination);
            Assert.Equal(best ?? 0, result.WorstCaseProfit, 2e-4);
            Assert.InRange(best ?? 0, result.LowerBound - 1e-7, result.UpperBound + 1e-7);
        });

    [Theory]
    [InlineData(RobustAlgorithm.Ccg)]
    [InlineData(RobustAlgorithm.Benders)]
    public async Task A_huge_number_serves_as_no_limit(RobustAlgorithm algorithm)
    {
        var study = Studies.Small();
        study.Robust = new() { Budget = 2, AbsoluteGap = 0, Algorithm = algorithm };
        study.Plant.Battery.MaxChargeKw = study.Plant.Battery.MaxDischargeKw = 100;
        var ample = await host.PlanAsync(study);
        study.Plant.Battery.MaxChargeKw = study.Plant.Battery.MaxDischargeKw = 1e9;
        study.Contract.MaxExportKw.Add(Enumerable.Repeat(1e9, 6));
        study.Contract.MaxEngagementKw.Add(Enumerable.Repeat(1e9, 6));

        var unlimited = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, unlimited.Report.Termination);
        Assert.Equal(ample.WorstCaseProfit, unlimited.WorstCaseProfit, 1e-4);
    }

    [Fact]
    public async Task A_big_M_that_is_too_small_for_the_penalties_is_raised()
    {
        var study = Studies.Small();
        study.Contract = new() { PricePerKwh = { 100, 100, 100, 100, 300, 100 }, PenaltyFactor = 500 };
        study.Robust = new() { Budget = 1 };
        var exact = await host.PlanAsync(study);
        study.Robust.WorstCaseSearch = WorstCaseSearch.BigM;

        var result = await host.PlanAsync(study);

        Assert.Equal(Termination.Optimal, result.Report.Termination);
        Assert.Equal(exact.WorstCaseProfit, result.WorstCaseProfit, 0.5);
    }

    [Theory]
    [InlineData(RobustAlgorithm.Ccg)]
    [InlineData(RobustAlgorithm.Benders)]
    public async Task The_time_limit_gives_the_best_plan_so_far_between_true_bounds(RobustAlgorithm algorithm)
    {
        var study = Studies.Random(4, 48);
        study.Contract.RampLimitKw.Clear();
        study.Robust = new() { Budget = 4, AbsoluteGap = 0.001, Algorithm = algorithm };
        var solved = await host.PlanAsync(study);
        study.Robust.TimeLimitSeconds = 1e-9;

        var stopped = await host.PlanAsync(study);

        Assert.Equal(Termination.LimitReached, stopped.Report.Termination);
        Assert.Contains("time limit", stopped.Report.Detail);
        Assert.InRange(solved.WorstCaseProfit, stopped.LowerBound, stopped.UpperBound);
        Assert.Equal(solved.Iterations.OrderBy(bounds => bounds.Lower), solved.Iterations);
        Assert.Equal(solved.Iterations.OrderByDescending(bounds => bounds.Upper), solved.Iterations);
    }

    [Fact]
    public async Task A_final_charge_out_of_reach_on_some_path_is_lowered_for_all()
    {
        var study = Studies.Small();
        (study.Plant.Battery.CapacityKwh, study.Plant.Battery.FinalKwh) = (200, 85);
        study.Robust = new() { Budget = 1 };

        var result = await host.PlanAsync(study);

        // The median charges with 30 + 30 + 30 + 10 kW. Being low in the second period leaves 16 kW of its 30.
        Assert.Equal(0.9 * 86, result.WorstCase.StoredKwh[^1], 1e-9);
        Assert.Equal(0.9 * 86, result.Schedule.StoredKwh[^1], 1e-9);
        Assert.Contains("77.4 kWh", Assert.Single(result.Report.Warnings));
        Assert.True(result.WorstCaseProfit > 0);
    }

    [Fact]
    public async Task The_dynamic_rules_follow_the_spread_of_the_quantiles()
    {
        var study = Studies.Small();
        study.Forecast.Quantiles.Clear();
        study.Forecast.Quantiles.Add([
            Studies.Quantile(0.1, 0, 10, 10, 10, 10, 40),
            Studies.Quantile(0.2, 0, 15, 20, 20, 35, 41),
            Studies.Quantile(0.3, 0, 20, 25, 30, 40, 42),
            Studies.Quantile(0.4, 0, 25, 35, 40, 45, 43),
            Studies.Quantile(0.5, 0, 50, 50, 50, 50, 50)]);
        study.Robust = new() { QuantileDepth = 0.5, BudgetDepth = 0.1 };
        var robust = await host.PlanAsync(study);
        study.Deterministic = new() { QuantileDepth = 0.5 };

        var deterministic = await host.PlanAsync(study);

        // Deep means below 30, or below 45 in the last period, whose spread of 10 does not exceed a tenth of 100.
        Assert.Equal([0, 10, 20, 30, 45, 40], robust.LowKw);
        Assert.Equal(4, robust.Budget);
        Assert.Equal(robust.LowKw, deterministic.Schedule.AvailableKw);
    }

    [Fact]
    public async Task A_blended_quantile_lies_between_levels_and_follows_the_point_forecast_halfway()
    {
        var study = Studies.Small();
        study.Forecast = new()
        {
            Quantiles = { Studies.Quantile(0.1, 0, 8, 8, 8, 8, 98), Studies.Quantile(0.5, 0, 48, 48, 48, 48, 98) },
            PointKw = { 50, 48, 98, 23, 0, 100 },
        };
        study.Deterministic = new() { BlendedQuantile = 0.4 };

        var plan = await host.PlanAsync(study);

        Assert.Equal([0, 38, 57, 28.5, 19.76, 98.98], plan.Schedule.AvailableKw, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_warm_start_lowers_the_peak_and_then_each_window_of_daylight()
    {
        var set = new UncertaintySet([0, 4, 8, 5, 6, 0], [0, 1, 1, 1, 1, 0], Budget: 2);

        Assert.Equal([[0, 4, 1, 5, 1, 0], [0, 1, 1, 5, 6, 0], [0, 4, 1, 1, 6, 0]], BendersMaster.WarmStartPaths(set));
    }
}
