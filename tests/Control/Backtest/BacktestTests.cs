using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Backtest;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Control.Tests.Backtest;

public class BacktestTests(BacktestHost host) : IClassFixture<BacktestHost>
{
    private static readonly Dictionary<string, Action<FirmingBacktestStudy>> Mistakes = new()
    {
        ["periodHours is 5; a whole number"] = study => study.PeriodHours = 5,
        ["plant.capacityKw is -1"] = study => study.Plant.CapacityKw = -1,
        ["plant.battery.chargeEfficiency is 95"] = study => study.Plant.Battery.ChargeEfficiency = 95,
        ["measuredKw has 37 values"] = study => study.MeasuredKw.Add(0),
        ["measuredKw[4] on 2024-02-28 is Infinity"] = study => study.MeasuredKw[16] = double.PositiveInfinity,
        ["contract.pricePerKwh[0] on 2024-02-27 is NaN"] = study => study.Contract.PricePerKwh[0] = double.NaN,
        ["measuredKw has no day on which all lists are usable. For one"] = study => study.Plant.CapacityKw = 0.1,
        ["forecast has neither a pointKw nor the level 0.5"] = study => study.Forecast.Quantiles.RemoveAt(4),
        ["intradayKw has length 1"] = study => study.IntradayKw.Add(0),
        ["contract is missing"] = study => study.Contract = null,
        ["contract.pricePerKwh has 0 periods"] = study => study.Contract.PricePerKwh.Clear(),
        ["contract.rampLimitKw has length 1"] = study => study.Contract.RampLimitKw.Add(5),
        ["forecast is missing"] = study => study.Forecast = null,
        ["firstDay is \"27.2.2024\""] = study => study.FirstDay = "27.2.2024",
        ["scoredDays[0] is 2023-01-01"] = study => study.ScoredDays.Add("2023-01-01"),
        ["historyGapDays is -1"] = study => study.HistoryGapDays = -1,
        ["controllers[0] must be"] = study => study.Controllers.Add(Controller.Unspecified),
        ["controllers[1] is listed twice"] =
            study => study.Controllers.Add([Controller.Scenarios, Controller.Scenarios]),
        ["grid.budgets[0] is 13"] = study => study.Grid = new() { Budgets = { 13 } },
        ["forecast.quantiles has no level 0.25"] = study => study.Grid = new() { Quantiles = { 0.25 } },
        ["strategies[0].name must have"] = study => study.Strategies.Add(new Strategy()),
        ["strategies[1].name is that of"] = study => study.Strategies.Add([new() { Name = "a" }, new() { Name = "a" }]),
        ["strategies[0].robust.budget is -1"] =
            study => study.Strategies.Add(new Strategy { Name = "a", Robust = new() { Budget = -1 } }),
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Fact]
    public async Task Without_a_battery_each_days_profit_has_a_closed_form()
    {
        var study = Histories.Solar(20);
        study.Plant.Battery = null;
        study.Strategies.Add(new Strategy { Name = "q30", Deterministic = new() { Quantile = 0.3 } });

        var result = await host.RunAsync(study);

        // A clear day has 680 kWh at 0.1. The plan sells 30% of that, and pays five times the price for a shortfall.
        var shares = study.MeasuredKw.Chunk(Histories.PerDay).Select(day => day.Sum() / 340).ToList();
        var strategy = Assert.Single(result.Strategies);
        Assert.Equal(68 * shares.Sum(), result.HindsightProfit, 1e-3);
        Assert.Equal(340 * shares.Sum(share => Math.Max(0, 0.3 - share)), strategy.UnderPenalty, 1e-3);
        Assert.Equal(
            shares.Select(share => (68 * Math.Min(share, 0.3)) - (340 * Math.Max(0, 0.3 - share))),
            strategy.Daily.Select(day => day.Profit),
            (expected, profit) => Math.Abs(expected - profit) < 1e-4);
    }

    [Fact]
    public async Task A_pairing_earns_what_a_strategy_with_that_plan_and_controller_does()
    {
        Controller[] controllers = [Controller.StoreFirst, Controller.RecedingHorizon, Controller.Scenarios];
        Strategy[] plans = [new() { Name = "point" }, new() { Name = "robust", Robust = new() }];
        var crossed = Histories.Solar(4);
        crossed.Strategies.Add(plans);
        crossed.Controllers.Add(controllers);
        var spelledOut = Histories.Solar(4);
        spelledOut.Strategies.Add(plans.SelectMany(_ => controllers, (plan, controller) =>
            new Strategy(plan) { Name = $"{plan.Name} {controller}", Controller = controller }));

        var pairings = (await host.RunAsync(crossed)).Pairings;
        var expected = await host.RunAsync(spelledOut);

        Assert.Equal(
            expected.Strategies.Select(own => (own.Name, own.Profit, own.HindsightShare)),
            pairings.Select(own => ($"{own.Strategy} {own.Controller}", own.Profit, own.HindsightShare)));
        Assert.NotEqual(pairings[0].Profit, pairings[1].Profit);
        Assert.Empty(expected.Pairings);
    }

    [Fact]
    public async Task A_charge_outside_the_band_by_rounding_is_on_it()
    {
        var study = Histories.Solar(2);
        study.Strategies.Add(new Strategy { Name = "point" });
        study.Plant.Battery.InitialKwh = 100;
        var exact = await host.RunAsync(study);
        study.Plant.Battery.InitialKwh = 100.00001;
        study.Plant.Battery.FinalKwh = -1e-5;

        Assert.Equal(exact.Strategies, (await host.RunAsync(study)).Strategies);
    }

    [Theory]
    [InlineData(1e-4, 1)]
    [InlineData(1e4, 1)]
    [InlineData(1, 1e-4)]
    [InlineData(1, 1e4)]
    public async Task The_shares_of_hindsight_do_not_depend_on_the_units(double money, double size)
    {
        // Equal prices leave several optimal plans, and rounding would choose among them.
        var study = Histories.Solar(3);
        for (var t = 0; t < Histories.PerDay; t++)
        {
            study.Contract.PricePerKwh[t] *= 1 + (0.01 * t);
        }

        var expected = await host.RunAsync(study);
        study.Rescale(money, size);

        var result = await host.RunAsync(study);

        Assert.Equal(15, result.Pairings.Count);
        Assert.All(expected.Pairings.Zip(result.Pairings), pair =>
            Assert.Equal(pair.First.HindsightShare, pair.Second.HindsightShare, 1e-3));
    }

    [Fact]
    public async Task No_strategy_beats_hindsight_on_any_day_and_the_grid_agrees_with_the_strategies()
    {
        var study = Histories.Solar(12);
        study.Grid = new RiskGrid { Quantiles = { 0.2, 0.3 }, Budgets = { 3, 6 } };

        var result = await host.RunAsync(study);

        var named = result.Strategies.ToDictionary(strategy => strategy.Name);
        Assert.Equal(["paper-point", "paper-q30", "paper-robust", "blended-q25", "expected-profit"], named.Keys);
        var days = result.Strategies.SelectMany(strategy => strategy.Daily.Zip(result.Days));
        Assert.All(days, day => Assert.True(day.First.Profit <= day.Second.HindsightProfit + 1e-4));
        Assert.Equal([0, 3, 6, 0, 3, 6], result.Grid.Select(cell => cell.Budget));
        Assert.Equal(named["paper-robust"].Profit, result.Grid[1].Profit);
        Assert.Equal(named["paper-q30"].Daily.Select(day => day.Profit), result.Grid[3].DailyProfits);
        Assert.True(named["expected-profit"].Profit > named["paper-point"].Profit);
    }

    [Fact]
    public async Task Days_with_a_gap_are_left_out_and_scoring_fewer_days_changes_none_of_them()
    {
        var study = Histories.Solar(6);
        study.MeasuredKw[13] = study.Forecast.Quantiles[2].ValuesKw[40] = double.NaN;
        var all = await host.RunAsync(study);
        study.ScoredDays.Add("2024-03-03");

        var last = await host.RunAsync(study);

        Assert.Equal(["2024-02-27", "2024-02-29", "2024-03-02", "2024-03-03"], all.Days.Select(day => day.Date));
        Assert.Contains("Of the 6 days, 2 have missing values and were left out.", all.Report.Warnings);
        Assert.Equal(all.Strategies.Select(s => s.Daily[^1]), last.Strategies.Select(s => Assert.Single(s.Daily)));
    }

    [Fact]
    public async Task A_loggers_fault_code_is_no_measurement()
    {
        var study = Histories.Solar(3);
        (study.MeasuredKw[4], study.MeasuredKw[30]) = (-9999, 65_535);

        var result = await host.RunAsync(study);

        Assert.Equal("2024-02-28", Assert.Single(result.Days).Date);
        Assert.EndsWith("measuredKw on 2024-02-27 is -9999 in period 5.", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public async Task A_strategy_that_sells_the_final_charge_is_named()
    {
        var study = Histories.Solar(1);
        (study.Plant.Battery.InitialKwh, study.Plant.Battery.FinalKwh) = (100, 100);
        study.Contract.PricePerKwh[0] = 1;
        study.MeasuredKw.Clear();
        study.MeasuredKw.Add(new double[Histories.PerDay]);

        var result = await host.RunAsync(study);

        Assert.Equal(100, result.Strategies[0].FinalShortfallKwh, 1e-4);
        Assert.StartsWith("\"paper-point\" ends its days 100.0 kWh below", result.Report.Warnings[0]);
    }

    [Fact]
    public async Task Prices_for_the_whole_history_apply_to_their_own_days()
    {
        var study = Histories.Solar(2);
        var repeated = await host.RunAsync(study);
        study.Contract.PricePerKwh.Add([.. study.Contract.PricePerKwh.Select(price => 2 * price)]);

        var varied = await host.RunAsync(study);

        Assert.Equal(repeated.Days[0].HindsightProfit, varied.Days[0].HindsightProfit, 1e-4);
        Assert.Equal(2 * repeated.Days[1].HindsightProfit, varied.Days[1].HindsightProfit, 1e-4);
    }

    [Fact]
    public async Task A_contract_that_no_engagement_meets_is_infeasible_on_its_day()
    {
        var study = Histories.Solar(2);
        study.Contract.PreviousEngagementKw = 500;
        study.Contract.RampLimitKw.Add(Enumerable.Repeat(10.0, Histories.PerDay));

        var result = await host.RunAsync(study);

        Assert.Equal(Termination.Infeasible, result.Report.Termination);
        Assert.StartsWith("No plan exists for 2024-02-27.", result.Report.Detail);
    }

    [Theory]
    [InlineData(11, 0, 0, 11)]
    [InlineData(10, 5, 5, 10)]
    [InlineData(10, 0, 0, 9)]
    [InlineData(10, 0, 20, 30)]
    public void The_backtests_plant_refuses_an_impossible_operation(
        double generation, double charge, double discharge, double export)
    {
        var study = Histories.Solar(1);
        var day = FirmingDay.Of(2, study.Plant, study.Contract);

        Assert.Equal(29, OperationAudit.Apply(day, 0, 10, 20, new Operation(10, 5, 0, 5)));
        Assert.Throws<SolverException>(
            () => OperationAudit.Apply(day, 0, 10, 20, new Operation(generation, charge, discharge, export)));
    }

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task A_mistake_is_refused_with_its_field(string message)
    {
        var study = Histories.Solar(3);
        Mistakes[message](study);

        var error = await Assert.ThrowsAsync<RpcException>(() => host.RunAsync(study));

        Assert.StartsWith(message, error.AsRefusal()?.Message ?? error.Message);
    }
}
