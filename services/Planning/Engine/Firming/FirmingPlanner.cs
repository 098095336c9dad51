using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Plans the output that a plant with a battery nominates for tomorrow (Dumas et al.).</summary>
public sealed class FirmingPlanner(IScenarioSource scenarioSource)
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static void Validate(FirmingPlanStudy study) => Prepare(study, new Report());

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    /// <exception cref="SolverException">The plan failed its independent check.</exception>
    public async Task<FirmingPlanResult> PlanAsync(
        FirmingPlanStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = new FirmingPlanResult { Report = new Report() };
        study = Prepare(study, result.Report);
        var day = FirmingDay.Of(study.PeriodHours, study.Plant, study.Contract);
        var rules = new EngagementRules(day);
        var verdict = new FirmingVerdict(study, result);
        var tracker = new ProgressTracker(progress);
        if (rules.Fault is { } fault)
        {
            verdict.RampsFail(fault);
        }
        else
        {
            tracker.Begin("Searching for the best engagement", until: 1, expectedIterations: 20);
            var plans = new FirmingPlans(day, rules, result, verdict, tracker);
            if (study.Robust is { } robust)
            {
                plans.Robust(RiskRules.Set(robust, study.Forecast, day.CapacityKw), robust, cancellation);
            }
            else if (study.ExpectedProfit is { } expected)
            {
                plans.Expected(await ScenariosAsync(study, result.Report, cancellation), expected, cancellation);
            }
            else
            {
                plans.Deterministic(RiskRules.Path(study.Deterministic, study.Forecast, day.CapacityKw), cancellation);
            }

            FirmingAudit.Check(study, result);
        }

        result.Report.IterationCount = tracker.IterationCount;
        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static FirmingPlanStudy Prepare(FirmingPlanStudy given, Report report)
    {
        var study = FirmingDefaults.Apply(given, report);
        new FirmingValidation(study).Check();
        CarriedStates.Snap(study.Plant, study.Contract);
        study.Forecast = study.Forecast?.Tidy(study.Plant.CapacityKw, report.Warnings);
        return study;
    }

    private async Task<ScenarioSet> ScenariosAsync(
        FirmingPlanStudy study, Report report, CancellationToken cancellation)
    {
        var (settings, capacity) = (study.ExpectedProfit, study.Plant.CapacityKw);
        if (settings.Scenarios.Count > 0)
        {
            return ScenarioSet.Of(settings.Scenarios, capacity, report.Warnings);
        }

        var request = new ScenarioStudy
        {
            PeriodHours = study.PeriodHours,
            CapacityKw = capacity,
            Forecast = study.Forecast,
            ScenarioCount = settings.ScenarioCount,
            Seed = settings.Seed,
        };
        var drawn = await scenarioSource.GenerateAsync(request, cancellation);
        return ScenarioSet.Of(drawn.Scenarios, capacity, report.Warnings);
    }
}
