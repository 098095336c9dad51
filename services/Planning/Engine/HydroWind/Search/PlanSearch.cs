using EnergyMesh.Contracts;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>The best plan that keeps a promise or, if none was found, the most reliable one.</summary>
internal sealed record Outcome(double Promise, Plan Plan, Estimate Reliability, bool Converged)
{
    public bool IsSampled { get; init; }

    public bool KeepsPromise => Reliability.AtLeast >= Promise;

    /// <summary>
    /// The highest promise that this plan shows can be asked for. A new search ends within its tolerance of this one,
    /// and on the Genz route may be checked on another sample, so the reliability itself would often be just missed.
    /// </summary>
    public double Promisable
    {
        get
        {
            var sure = Math.Max(0, Reliability.AtLeast - Reliability.Error);
            var slack = IsSampled ? 2e-3 : 2e-6;
            var reachable = Math.Min(Math.Pow(sure, 1 + slack), sure * (1 - (slack / 200)));
            return KeepsPromise && Promise < 1 ? Math.Max(Promise, reachable) : reachable;
        }
    }
}

/// <summary>
/// Finds the plan for a promised reliability, from several starts. On the Genz route the best start is refined
/// through rising accuracy levels, and the last level adds its error bound to the promise (the paper's section 3.2).
/// </summary>
internal sealed class PlanSearch(HydroWindSystem system, ReliabilityGauge exact, Action<double?> onStep)
{
    private const int FirstSampleCount = 4096;
    private const int MaxChecks = 5;

    private bool UsesGenz => system.Study.Method == Method.Genz;

    /// <summary>The reservoir must be without a fault. A promise of 1 asks for the most reliable plan.</summary>
    public async Task<Outcome> SolveAsync(double promise, CancellationToken cancellation)
    {
        if (promise == 0 || !system.CanCoverDemand)
        {
            return await CheckAsync(promise, system.RiskNeglectingPlan(), converged: true, 0, cancellation);
        }

        var gauge = await GaugeAsync(level: 0, system.Wind.Calm ?? new double[system.PeriodCount], cancellation);
        var best = await BestStartAsync(gauge, promise, cancellation);
        var margin = 0.0;
        for (var level = 1; UsesGenz && level <= system.Study.AccuracyLevel; level++)
        {
            gauge = await GaugeAsync(level, best.Needs, cancellation);
            margin = level == system.Study.AccuracyLevel ? await ErrorAsync() : 0;
            best = await Search(gauge).ImproveAsync(best.Needs, Math.Min(1, promise + margin), cancellation);
        }

        for (var check = 0; check < MaxChecks; check++)
        {
            var outcome = await CheckAsync(promise, system.PlanFor(best.Needs), best.Converged, check, cancellation);
            if (outcome.KeepsPromise || !best.KeepsPromise)
            {
                return outcome;
            }

            // The search can meet most of a small margin by fitting its own sample, so each further one is larger.
            margin += Math.Pow(4, check) * (promise - outcome.Reliability.AtLeast + outcome.Reliability.Error);
            best = await Search(gauge).ImproveAsync(best.Needs, Math.Min(1, promise + margin), cancellation);
        }

        throw new SolverException($"No plan could be confirmed at reliability {promise}. Try another accuracy level.");

        async Task<double> ErrorAsync() => (await gauge.MeasureAsync(best.Needs, cancellation)).Error;
    }

    private async Task<Candidate> BestStartAsync(ReliabilityGauge gauge, double promise, CancellationToken cancellation)
    {
        var starts = new StartingPoints(system, gauge);
        var candidates = new Candidate[system.Study.StartCount];
        await Parallel.ForAsync(0, candidates.Length, cancellation, async (start, cancellation) =>
        {
            var shape = starts.Shape(start);
            var needs = promise < 1 ? await starts.NearAsync(shape, promise, cancellation) : starts.Lowest(shape);
            candidates[start] = await Search(gauge).ImproveAsync(needs, promise, cancellation);
        });
        return candidates.MaxBy(candidate => (candidate.KeepsPromise, candidate.Score))!;
    }

    private LocalSearch Search(ReliabilityGauge gauge) => new(system, gauge, onStep);

    private async Task<ReliabilityGauge> GaugeAsync(int level, double[] needs, CancellationToken cancellation)
    {
        if (!UsesGenz)
        {
            return exact;
        }

        var sampling = exact.Sampling(FirstSampleCount << level, system.Study.Seed);
        return await (await sampling.CalibrateAsync(cancellation)).FreezeAsync(needs, cancellation);
    }

    /// <summary>The search has fitted its plan to its own sample, so the check takes a new and larger one.</summary>
    private async Task<Outcome> CheckAsync(
        double promise, Plan plan, bool converged, int check, CancellationToken cancellation)
    {
        var sampleCount = (4 * FirstSampleCount) << system.Study.AccuracyLevel;
        var seed = system.Study.Seed + 1 + (uint)check;
        var gauge = UsesGenz ? await exact.Sampling(sampleCount, seed).CalibrateAsync(cancellation) : exact;
        var reliability = await gauge.MeasureAsync(system.Wind.Needs(plan.SupportMw), cancellation);
        return new Outcome(promise, plan, reliability, converged) { IsSampled = UsesGenz };
    }
}
