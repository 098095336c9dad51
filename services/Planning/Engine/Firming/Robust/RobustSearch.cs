using EnergyMesh.Contracts;
using EnergyMesh.Firming;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>The best engagement found, the bounds after each iteration, and whether time ran out.</summary>
internal sealed record RobustOutcome(
    double[] EngagementKw, double UpperBound, IReadOnlyList<Bounds> Iterations, bool TimedOut);

/// <summary>Solves problem (13) by turns of a master problem and a worst case, as in figures 2 and 9.</summary>
internal sealed class RobustSearch(FirmingDay day, EngagementRules rules, UncertaintySet set, RobustPlanner settings)
{
    /// <summary>Searches until the bounds differ by at most <paramref name="allowedGap"/> of the upper one.</summary>
    public RobustOutcome Solve(Func<double, double> allowedGap, ProgressTracker tracker, CancellationToken cancellation)
    {
        using var timer = new CancellationTokenSource(TimeSpan.FromSeconds(settings.TimeLimitSeconds));
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(timer.Token, cancellation);
        var master = StartMaster(deadline.Token, cancellation);
        var bigM = settings.WorstCaseSearch == WorstCaseSearch.BigM ? new BigMSearch(day, set) : null;
        var (lower, upper, canImprove) = (double.NegativeInfinity, double.PositiveInfinity, true);
        double[] best = [];
        List<Bounds> iterations = [];
        try
        {
            while (canImprove && (iterations.Count == 0 || upper - lower > allowedGap(upper)))
            {
                // The first solve ignores the time limit, so that there is a plan to return.
                var candidate = master.Solve(iterations.Count == 0 ? cancellation : deadline.Token);
                var worst = WorstPathSearch.Find(day, set, candidate.EngagementKw);
                (best, lower) = worst.Profit > lower ? (candidate.EngagementKw, worst.Profit) : (best, lower);
                upper = Math.Min(upper, candidate.UpperBound);
                iterations.Add(new Bounds { Lower = lower, Upper = Math.Max(lower, upper) });
                tracker.Step(lower);

                // On the big-M route the exact search only proves the lower bound. The master never sees its path.
                canImprove = bigM is null
                    ? master.Add(worst)
                    : master.Add(bigM.Find(candidate.EngagementKw, deadline.Token)) || bigM.RaiseBigM();
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new RobustOutcome(best, upper, iterations, TimedOut: true);
        }

        return new RobustOutcome(best, upper, iterations, TimedOut: false);
    }

    private IMaster StartMaster(CancellationToken deadline, CancellationToken cancellation)
    {
        if (settings.Algorithm != RobustAlgorithm.Benders)
        {
            // The paper starts from the median. The path that loses the most energy is often the worst already.
            var isPapers = settings.WorstCaseSearch == WorstCaseSearch.BigM;
            var first = isPapers ? set.MedianKw : set.PathByLoss(t => set.MedianKw[t] - set.LowKw[t]);
            return new CcgMaster(day, rules, first);
        }

        var master = new BendersMaster(day, rules);
        foreach (var path in BendersMaster.WarmStartPaths(set))
        {
            master.WarmStart(path, cancellation);
            if (deadline.IsCancellationRequested)
            {
                break;
            }
        }

        return master;
    }
}
