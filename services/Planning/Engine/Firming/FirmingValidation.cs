using EnergyMesh.Contracts;
using EnergyMesh.Firming;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Refuses a study that has no meaning, or that would cost too much time or memory.</summary>
/// <param name="study">A study with its defaults filled in.</param>
internal sealed class FirmingValidation(FirmingPlanStudy study)
{
    private const int MaxScenarios = 200;
    private const int MaxScenarioPeriods = 60_000;
    private const double MaxSearchStates = 2e8;

    private static readonly Interval Share = new(0, 1);

    private readonly Violations violations = new();
    private int periodCount;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        violations.PeriodHours(study.PeriodHours);
        violations.Plant(study.Plant);
        periodCount = violations.Contract(study.Contract, study.Plant);
        violations.EngagementLimits(study.Plant, study.Contract);
        if (study.Forecast is not null || study.ExpectedProfit is not { Scenarios.Count: > 0 })
        {
            violations.Forecast("forecast", study.Forecast, FirmingChecks.Prices, periodCount);
        }

        if (study.Robust is { } robust)
        {
            CheckRisk(robust);
            CheckSearch(robust);
        }
        else if (study.ExpectedProfit is { } expected)
        {
            Check(expected);
        }
        else
        {
            Check(study.Deterministic);
        }

        violations.ThrowIfAny();
    }

    private void Check(DeterministicPlanner planner)
    {
        if (planner.HasQuantile)
        {
            NeedsLevels("deterministic.quantile", planner.Quantile, Interval.Between(0, 1), [planner.Quantile]);
        }
        else if (planner.HasQuantileDepth)
        {
            NeedsLevels("deterministic.quantileDepth", planner.QuantileDepth, Share, RiskRules.DepthLevels);
        }
        else if (planner.HasBlendedQuantile)
        {
            var levels = study.Forecast?.Quantiles.Select(quantile => quantile.Level).ToList() ?? [];
            var known = levels.Count == 0 ? Share : new Interval(levels.Min(), levels.Max())
            {
                LowerField = "the lowest level of forecast.quantiles",
                UpperField = "the highest",
            };
            NeedsLevels("deterministic.blendedQuantile", planner.BlendedQuantile, known, [0.5]);
        }
        else if (study.Forecast is { PointKw.Count: 0, Quantiles.Count: > 0 })
        {
            violations.HasLevel("forecast", study.Forecast, 0.5, "a plan without a pointKw");
        }
    }

    private void CheckRisk(RobustPlanner planner)
    {
        if (planner.HasQuantileDepth)
        {
            NeedsLevels("robust.quantileDepth", planner.QuantileDepth, Share, RiskRules.DepthLevels);
        }
        else
        {
            var levels = new Interval(0, 0.5, OpenBelow: true);
            NeedsLevels("robust.quantile", planner.Quantile, levels, [planner.Quantile, 0.5]);
        }

        if (planner.HasBudgetDepth)
        {
            NeedsLevels("robust.budgetDepth", planner.BudgetDepth, Share, [0.1]);
        }
        else if (periodCount > 0)
        {
            var budgets = new Interval(0, periodCount) { UpperField = $"the length of {FirmingChecks.Prices}" };
            violations.Number("robust.budget", planner.Budget, budgets);
        }
    }

    private void CheckSearch(RobustPlanner planner)
    {
        violations.Number("robust.absoluteGap", planner.AbsoluteGap, Interval.NonNegative);
        violations.Number("robust.relativeGap", planner.RelativeGap, Share);
        violations.Number("robust.timeLimitSeconds", planner.TimeLimitSeconds, new Interval(0, 3600, OpenBelow: true));
        violations.Require(Enum.IsDefined(planner.Algorithm), "robust.algorithm", "is not a known algorithm.");
        violations.Require(Enum.IsDefined(planner.WorstCaseSearch), "robust.worstCaseSearch", "is not a known search.");
        if (!violations.Any)
        {
            var prices = study.Contract.PricePerKwh.Distinct().Count();
            var (field, budget) = planner.HasBudget ? ("budget", planner.Budget) : ("budgetDepth", periodCount);
            var states = WorstPathSearch.MostStates(periodCount, budget, prices);
            violations.Require(
                states <= MaxSearchStates,
                $"robust.{field}",
                $"gives a worst-case search of {states:N0} states over {periodCount} periods and {prices} different "
                + $"prices; the most is {MaxSearchStates:N0}. Use a smaller budget or longer periods.");
        }
    }

    private void Check(ExpectedProfitPlanner planner)
    {
        violations.Number("expectedProfit.cvarWeight", planner.CvarWeight, Share);
        violations.Number("expectedProfit.cvarTail", planner.CvarTail, Share with { OpenBelow = true });
        var most = Math.Min(MaxScenarios, MaxScenarioPeriods / Math.Max(1, periodCount));
        if (planner.Scenarios.Count == 0)
        {
            var counts = new Interval(1, most)
            {
                UpperField = most < MaxScenarios ? $"the limit for the length of {FirmingChecks.Prices}" : null,
            };
            violations.Number("expectedProfit.scenarioCount", planner.ScenarioCount, counts);
            var levels = study.Forecast?.Quantiles.Count;
            violations.Require(levels is not < 2, "forecast.quantiles", $"has {levels}; scenarios need at least 2.");
        }

        violations.Require(
            planner.Scenarios.Count <= most,
            "expectedProfit.scenarios",
            $"has {planner.Scenarios.Count} scenarios; over {periodCount} periods the most is {most}.");
        foreach (var (i, scenario) in planner.Scenarios.Take(most).Index())
        {
            var (at, values) = ($"expectedProfit.scenarios[{i}].", scenario.ValuesKw);
            violations.Series($"{at}valuesKw", values, Forecasts.Generation, FirmingChecks.Prices, periodCount);
            violations.Number($"{at}weight", scenario.HasWeight ? scenario.Weight : 1, new(0, 1e12, OpenBelow: true));
        }
    }

    private void NeedsLevels(string field, double value, Interval allowed, IReadOnlyList<double> levels)
    {
        if (violations.Number(field, value, allowed) && study.Forecast is { } forecast)
        {
            foreach (var level in levels.Distinct())
            {
                violations.HasLevel("forecast", forecast, level, field);
            }
        }
    }
}
