using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Finds the capacities of least production variance that cover demand (the minimal variation note).</summary>
public sealed class PortfolioPlanner(ISeasonalFitter fitter)
{
    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public Task ValidateAsync(PortfolioStudy study, CancellationToken cancellation)
    {
        var complete = Prepare(study, new Report(), cancellation);
        return complete.History is null
            ? Task.CompletedTask
            : new HistoryFit(new History(complete), new Report()).ValidateAsync(fitter, cancellation);
    }

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    /// <exception cref="SolverException">A mix failed its independent check.</exception>
    public async Task<PortfolioResult> PlanAsync(
        PortfolioStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (report, tracker) = (new Report(), new ProgressTracker(progress) { Minimizes = true });
        study = Prepare(study, report, cancellation);

        tracker.Begin("Modelling the year", until: 0.1);
        var history = study.History is null ? null : new History(study);
        var year = history is null
            ? Year.Of(study, cancellation)
            : await new HistoryFit(history, report).FitAsync(fitter, cancellation);
        var result = new PortfolioResult { Report = report };
        Solve(study, year, history, tracker, result, cancellation);

        report.IterationCount = tracker.IterationCount;
        report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static PortfolioStudy Prepare(PortfolioStudy study, Report report, CancellationToken cancellation)
    {
        new PortfolioValidation(study).Check(cancellation);
        return PortfolioDefaults.Apply(study, report);
    }

    private static void Solve(
        PortfolioStudy study,
        Year year,
        History? history,
        ProgressTracker tracker,
        PortfolioResult result,
        CancellationToken cancellation)
    {
        tracker.Begin("Searching for the steadiest mix", until: study.Sweep is null ? 0.4 : 0.2, 30);
        var gauge = new RiskGauge(year, study.Seed, cancellation);
        var promise = new Promise(study.TotalCapacityMw, study.ShortfallRisk, study.DemandShare);
        var search = Search(promise);
        var mix = search.Steadiest();
        tracker.Step(mix?.Variance);
        if (search.LargestDemandShare() is { } share)
        {
            result.MaxDemandShare = share;
        }

        Promise[] others =
        [
            .. study.Sweep?.ShortfallRisks.Order().Select(risk => promise with { Risk = risk }) ?? [],
            .. study.Sweep?.TotalCapacitiesMw.Order().Select(total => promise with { TotalMw = total }) ?? [],
        ];
        var sweep = new (Promise, Mix?)[others.Length];
        if (others.Length > 0)
        {
            tracker.Begin("Tracing the frontier", until: 0.5, 30 * others.Length);
            Parallel.For(0, others.Length, new ParallelOptions { CancellationToken = cancellation }, i =>
                sweep[i] = (others[i], others[i] == promise ? mix : Search(others[i]).Steadiest()));
        }

        tracker.Begin("Checking against simulated years", until: 1);
        new PortfolioEvidence(study, year, result).Add(mix, sweep, cancellation);
        var verdict = new PortfolioVerdict(study, result);
        if (mix is null)
        {
            result.MaxReliability = search.HighestReliability();
            verdict.PromiseFails();
            return;
        }

        result.History = history is null ? null : new Hindsight(history, year, mix).Describe();
        verdict.Solved(mix);

        MixSearch Search(Promise asked) =>
            new(new Allocator(study.Assets, year, asked.TotalMw, tracker, cancellation), gauge, asked);
    }
}
