using EnergyMesh.Firming;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>The best engagement found, the bounds after each iteration, and whether time ran out.</summary>
internal sealed record RobustOutcome(double[] EngagementKw, IReadOnlyList<Bounds> Iterations, bool TimedOut);

/// <summary>Solves problem (13) by turns of a master problem and a worst case, as in figures 2 and 9.</summary>
internal sealed class RobustSearch(FirmingDay day, EngagementRules rules, UncertaintySet set, RobustPlanner settings)
{
    public RobustOutcome Solve(double gap, ProgressTracker tracker, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeSpan.FromSeconds(settings.TimeLimitSeconds));
        var master = new CcgMaster(day, rules, set);
        var (lower, upper) = (double.NegativeInfinity, double.PositiveInfinity);
        double[] best = [];
        List<Bounds> iterations = [];
        try
        {
            while (upper - lower > gap)
            {
                // The first iteration ignores the time limit, so that there is a plan to return.
                var candidate = master.Solve(iterations.Count == 0 ? cancellation : limit.Token);
                var worst = WorstPathSearch.Find(day, set, candidate.EngagementKw);
                (best, lower) = worst.Profit > lower ? (candidate.EngagementKw, worst.Profit) : (best, lower);
                upper = Math.Max(lower, Math.Min(upper, candidate.UpperBound));
                iterations.Add(new Bounds { Lower = lower, Upper = upper });
                tracker.Step(lower);
                master.Add(worst);
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new RobustOutcome(best, iterations, TimedOut: true);
        }

        return new RobustOutcome(best, iterations, TimedOut: false);
    }
}
