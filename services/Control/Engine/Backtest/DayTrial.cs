using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Control.Engine.Backtest;

/// <summary>What one strategy made of one day.</summary>
internal sealed record DayScore(Earnings Earnings, double Gap, bool RanOutOfTime, double FinalShortfallKwh);

/// <summary>Plans, controls and settles one day for several strategies, which share plans and scenarios.</summary>
internal sealed class DayTrial(DayAhead known, IFirmingPlanner planner, IScenarioSource scenarios)
{
    private const int UsualScenarioCount = 30;

    private readonly FirmingDay terms = known.Terms;
    private readonly Dictionary<FirmingPlanStudy, FirmingPlanResult> plans = [];
    private ScenarioResult? forControl;

    public async Task<DayScore[]> ScoreAsync(
        IEnumerable<Strategy> strategies, HistoricDay day, CancellationToken cancellation)
    {
        // One of a strategy's pairings may be the strategy itself.
        var tried = new Dictionary<Strategy, DayScore>();
        var scores = new List<DayScore>();
        foreach (var strategy in strategies)
        {
            tried[strategy] = tried.GetValueOrDefault(strategy) ?? await ScoreAsync(strategy, day, cancellation);
            scores.Add(tried[strategy]);
        }

        return [.. scores];
    }

    private async Task<DayScore> ScoreAsync(Strategy strategy, HistoricDay day, CancellationToken cancellation)
    {
        var plan = await PlanAsync(strategy, cancellation);
        var controller = await ControllerAsync(strategy.Controller, plan.EngagementKw, day.IntradayKw, cancellation);

        var (stored, earnings) = (terms.Store.InitialKwh, new List<Earnings>());
        for (var t = 0; t < terms.PeriodCount; t++)
        {
            var operation = controller.Decide(day.MeasuredKw.AsSpan(0, t + 1), stored);
            stored = OperationAudit.Apply(terms, t, day.MeasuredKw[t], stored, operation);
            earnings.Add(new Period(terms, t, plan.EngagementKw[t], day.MeasuredKw[t]).Settle(operation));
        }

        var shortfall = terms.Store.FinalKwh - stored;
        return new DayScore(
            earnings.Sum(),
            Math.Max(0, plan.UpperBound - plan.LowerBound),
            plan.Report.Termination == Termination.LimitReached,
            shortfall > 1e-6 * terms.Store.BandKwh.Upper ? shortfall : 0);
    }

    private async Task<FirmingPlanResult> PlanAsync(Strategy strategy, CancellationToken cancellation)
    {
        var key = known.PlanStudy(strategy);
        if (plans.TryGetValue(key, out var plan))
        {
            return plan;
        }

        var study = known.PlanStudy(strategy);
        if (study.ExpectedProfit is { } expected)
        {
            var count = expected.HasScenarioCount ? expected.ScenarioCount : UsualScenarioCount;
            var request = known.ScenarioStudy(count, expected.HasSeed ? expected.Seed : 1);
            expected.Scenarios.Add((await scenarios.GenerateAsync(request, cancellation)).Scenarios);
            expected.ClearScenarioCount();
            expected.ClearSeed();
        }

        return plans[key] = await planner.PlanAsync(study, cancellation);
    }

    private async Task<PlantController> ControllerAsync(
        Controller kind, IReadOnlyList<double> engagementKw, double[] intradayKw, CancellationToken cancellation)
    {
        if (kind == Controller.Scenarios && forControl is null)
        {
            var request = known.ScenarioStudy(PlantController.ScenarioCount, seed: 1);
            forControl = await scenarios.GenerateAsync(request, cancellation);
        }

        return PlantController.Of(kind, terms, engagementKw, intradayKw, forControl?.Scenarios ?? []);
    }
}
