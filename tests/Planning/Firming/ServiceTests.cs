using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine.Firming;
using EnergyMesh.Planning.V1;
using Grpc.Core;

namespace EnergyMesh.Planning.Tests.Firming;

/// <summary>Refusals, warnings, progress, defaults and cancellation.</summary>
public class ServiceTests(PlanningHost host)
{
    private static readonly Dictionary<string, Action<FirmingPlanStudy>> Mistakes = new()
    {
        ["periodHours is 0"] = study => study.PeriodHours = 0,
        ["plant is missing"] = study => study.Plant = null,
        ["plant.capacityKw is -1"] = study => study.Plant.CapacityKw = -1,
        ["plant.battery.capacityKwh is -1"] = study => study.Plant.Battery.CapacityKwh = -1,
        ["plant.battery.chargeEfficiency is 0"] = study => study.Plant.Battery.ChargeEfficiency = 0,
        ["plant.battery.dischargeEfficiency is 95"] = study => study.Plant.Battery.DischargeEfficiency = 95,
        ["plant.battery.finalKwh is 51"] = study => study.Plant.Battery.FinalKwh = 51,
        ["contract is missing"] = study => study.Contract = null,
        ["contract.pricePerKwh has 1501 periods"] = study => study.Contract.PricePerKwh.Add(new double[1495]),
        ["contract.pricePerKwh[1] is NaN"] = study => study.Contract.PricePerKwh[1] = double.NaN,
        ["contract.rampLimitKw has length 1"] = study => study.Contract.RampLimitKw.Add(5),
        ["contract.penaltyFactor is missing"] = study => study.Contract.ClearPenaltyFactor(),
        ["contract.minEngagementKw[5] is 101"] = study => study.Contract.MinEngagementKw.Add([0, 0, 0, 0, 0, 101]),
        ["forecast is missing"] = study => study.Forecast = null,
        ["forecast.quantiles has no level 0.5"] = study => study.Forecast.Quantiles.RemoveAt(4),
        ["forecast.quantiles has no level 0.25"] = study => study.Robust = new() { Quantile = 0.25 },
        ["forecast.quantiles has no level 0.9"] = study => study.Deterministic = new() { Quantile = 0.9 },
        ["forecast.quantiles has no level 0.3, which robust.quantileDepth needs"] =
            study => (study.Robust, study.Forecast.Quantiles[2].Level) = (new() { QuantileDepth = 0.1 }, 0.35),
        ["forecast.quantiles has 0; scenarios need"] =
            study => (study.ExpectedProfit, study.Forecast) = (new(), new() { PointKw = { new double[6] } }),
        ["deterministic.blendedQuantile is 0.01; it must be at least the lowest level of forecast.quantiles (0.1)"] =
            study => study.Deterministic = new() { BlendedQuantile = 0.01 },
        ["deterministic.quantileDepth is 30"] = study => study.Deterministic = new() { QuantileDepth = 30 },
        ["robust.quantile is 0.6"] = study => study.Robust = new() { Quantile = 0.6 },
        ["robust.budget is -1"] = study => study.Robust = new() { Budget = -1 },
        ["robust.budget gives a worst-case search of"] = Enlarge,
        ["robust.budgetDepth is 10"] = study => study.Robust = new() { BudgetDepth = 10 },
        ["robust.absoluteGap is NaN"] = study => study.Robust = new() { AbsoluteGap = double.NaN },
        ["robust.timeLimitSeconds is 0"] = study => study.Robust = new() { TimeLimitSeconds = 0 },
        ["robust.algorithm is not"] = study => study.Robust = new() { Algorithm = (RobustAlgorithm)9 },
        ["expectedProfit.cvarWeight is 2"] = study => study.ExpectedProfit = new() { CvarWeight = 2 },
        ["expectedProfit.cvarTail is 0"] = study => study.ExpectedProfit = new() { CvarTail = 0 },
        ["expectedProfit.scenarioCount is 201"] = study => study.ExpectedProfit = new() { ScenarioCount = 201 },
        ["expectedProfit.scenarios has 201"] = study => Give(study, 201, new() { ValuesKw = { new double[6] } }),
        ["expectedProfit.scenarios[0].valuesKw has length 1"] = study => Give(study, 1, new() { ValuesKw = { 1 } }),
        ["expectedProfit.scenarios[0].weight is 0"] =
            study => Give(study, 1, new() { ValuesKw = { new double[6] }, Weight = 0 }),
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task A_mistake_is_refused_with_its_field_and_cause(string message)
    {
        var study = Studies.Small();
        Mistakes[message](study);

        var solving = await Assert.ThrowsAsync<RpcException>(() => host.PlanAsync(study));
        var validating = await Assert.ThrowsAsync<RpcException>(() => ValidateAsync(study));

        var first = solving.AsRefusal()!.Violations[0];
        Assert.Equal(message.Split(' ')[0], first.Field);
        Assert.StartsWith(message, $"{first}");
        Assert.Equal(solving.Status.Detail, validating.Status.Detail);
    }

    [Fact]
    public async Task Validating_a_good_study_streams_nothing() => Assert.False(await ValidateAsync(Studies.Small()));

    [Fact]
    public async Task Crossing_quantiles_are_sorted_with_a_warning()
    {
        var study = Studies.Small();
        study.Robust = new();
        var sorted = await host.PlanAsync(study);
        (study.Forecast.Quantiles[1].ValuesKw[2], study.Forecast.Quantiles[4].ValuesKw[2]) = (80, 50);

        var crossed = await host.PlanAsync(study);

        Assert.Equal(sorted.EngagementKw, crossed.EngagementKw);
        Assert.Contains("cross in 1 of", Assert.Single(crossed.Report.Warnings));
    }

    [Fact]
    public async Task Progress_comes_first_and_the_report_lists_the_defaults()
    {
        var (study, progress) = (Studies.Small(), new List<Progress>());
        study.Robust = new();

        var result = await host.PlanAsync(study, progress);

        var defaults = result.Report.AppliedDefaults.Select(applied => $"{applied.Field}={applied.Value}").ToHashSet();
        HashSet<string> expected = ["robust.quantile=0.2", "robust.budget=1", "plant.battery.finalKwh=0"];
        Assert.Superset(expected, defaults);
        Assert.DoesNotContain("contract.toleranceKw=0", defaults);
        Assert.NotEmpty(progress);
        Assert.Equal(result.Iterations.Count, result.Report.IterationCount);
    }

    [Fact]
    public async Task Cancellation_is_not_taken_for_the_time_limit()
    {
        var study = Studies.Small();
        study.Robust = new();

        var planning = new FirmingPlanner(null!).PlanAsync(study, new Progress<Progress>(), new(canceled: true));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => planning);
    }

    private static void Give(FirmingPlanStudy study, int count, Scenario scenario) =>
        study.ExpectedProfit = new() { Scenarios = { Enumerable.Repeat(scenario, count) } };

    private static void Enlarge(FirmingPlanStudy study)
    {
        var large = Studies.Random(1, 1500);
        (study.Contract, study.Forecast, study.Robust) = (large.Contract, large.Forecast, new());
    }

    private async Task<bool> ValidateAsync(FirmingPlanStudy study)
    {
        using var call = host.Client.PlanFirming(new PlanFirmingRequest { Study = study, ValidateOnly = true });
        return await call.ResponseStream.MoveNext();
    }
}
