using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Plans the day-ahead sale of a hydro plant that backs a wind farm (Bremer, Henrion and Möller).</summary>
public sealed class HydroWindPlanner(IProbabilityCalculator probabilities)
{
    private const double LeastShareAboveCalm = 1e-3;
    private const int IterationsPerStart = 40;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public Task ValidateAsync(HydroWindStudy study, CancellationToken cancellation) =>
        PrepareAsync(study, new Report(), cancellation);

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    /// <exception cref="SolverException">The plan failed its independent check.</exception>
    public async Task<HydroWindResult> PlanAsync(
        HydroWindStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var result = new HydroWindResult { Report = new Report() };
        var (system, gauge) = await PrepareAsync(study, result.Report, cancellation);
        var tracker = new ProgressTracker(progress);
        if (system.Reservoir.FindFault(new double[system.PeriodCount]) is { } fault)
        {
            new HydroWindVerdict(system.Study, result.Report).ReservoirFails(fault);
        }
        else
        {
            await SolveAsync(system, gauge, tracker, result, cancellation);
        }

        result.Report.IterationCount = tracker.IterationCount;
        result.Report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private async Task SolveAsync(
        HydroWindSystem system,
        ReliabilityGauge gauge,
        ProgressTracker tracker,
        HydroWindResult result,
        CancellationToken cancellation)
    {
        var study = system.Study;
        var iterations = IterationsPerStart * study.StartCount;
        tracker.Begin("Searching for the best plan", until: study.Sweep is null ? 0.9 : 0.15, iterations);
        var outcome = await new PlanSearch(system, gauge, tracker.Step).SolveAsync(study.Reliability, cancellation);

        Outcome[] sweep = [];
        if (study.Sweep?.Reliabilities is { } asked)
        {
            tracker.Begin("Planning for other reliabilities", until: 0.9, iterations * Math.Max(10, asked.Count));
            var search = new PlanSearch(system, gauge, _ => tracker.Step(null));
            (sweep, result.MaxReliability) = await ReliabilitySweeper.SweepAsync(search, asked, outcome, cancellation);
        }

        tracker.Begin("Checking against simulated wind", until: 1);
        var evidence = new PlanEvidence(study, result);
        var verdict = new HydroWindVerdict(study, result.Report);
        evidence.AddPlans(outcome, sweep, cancellation);
        if (!outcome.KeepsPromise)
        {
            result.MaxReliability = Math.Max(result.MaxReliability, outcome.Promisable);
            verdict.PromiseFails(result.MaxReliability, system.FaultInStrongestWind);
            return;
        }

        var riskNeglecting = system.RiskNeglectingPlan();
        verdict.Solved(outcome, riskNeglecting.Profit);
        if (study.Wind.Speed is null)
        {
            var bound = outcome.Plan.Profit >= riskNeglecting.Profit || study.Reliability is 0 or 1
                ? riskNeglecting.Profit
                : await new ProfitBound(system).FindAsync(outcome.Plan, probabilities, cancellation);
            verdict.Bounded(result, Math.Min(bound, riskNeglecting.Profit));
        }

        if (study.StressTest is not null)
        {
            evidence.AddStressTest(outcome.Plan, riskNeglecting, cancellation);
        }
    }

    private async Task<(HydroWindSystem, ReliabilityGauge)> PrepareAsync(
        HydroWindStudy study, Report report, CancellationToken cancellation)
    {
        new HydroWindValidation(study).Check();
        var system = new HydroWindSystem(HydroWindDefaults.Apply(study, report));
        var gauge = await ReliabilityGauge.ExactAsync(probabilities, system.Wind, cancellation);
        return gauge.AboveCalm.Value >= LeastShareAboveCalm
            ? (system, gauge)
            : throw new InvalidInputException(
                "wind.speed",
                $"keeps the speed above zero on a share of only {gauge.AboveCalm.Value:G2} of its paths; the least is "
                + $"{LeastShareAboveCalm}. The mean is too low for the standard deviation over this many periods.");
    }
}
