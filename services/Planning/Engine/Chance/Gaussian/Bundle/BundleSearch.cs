namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Finds the cheapest or the most reliable plan, with a bound. A MILP over the cuts proposes binaries, the bundle
/// solves the convex problem that they leave, and they are ruled out (outer approximation, Duran and Grossmann).
/// </summary>
internal sealed class BundleSearch(LiftedModel lifted, LevelBundle bundle, Effort effort)
{
    // The highest reliability is found to this share of itself, or of so many times its risk if that is less.
    private const double ReliabilityGap = 1e-3;
    private const double RiskMultiple = 100;

    private ChanceModel Model => lifted.Model;

    /// <summary>The best cost and the bound after each iteration.</summary>
    public List<(double Cost, double Bound)> History { get; } = [];

    /// <summary>The width at which a bracket is closed.</summary>
    public double Tolerance(Goal goal, Bracket bracket)
    {
        if (bracket.Point is not { } point)
        {
            return 0;
        }

        if (goal == Goal.Cost)
        {
            // The second term serves an optimum whose costs and gains cancel.
            var turnover = Model.Costs.Zip(point, (cost, value) => Math.Abs(cost * value)).Sum();
            return Math.Max(Model.Options.RelativeGap * Math.Abs(bracket.Value), 1e-12 + (1e-9 * turnover));
        }

        return Model.Promises.Zip(lifted.Targets, (promise, target) =>
        {
            var reached = Probit.Probability(target - bracket.Value);
            var risk = 1 - Math.Min(reached, promise.Reliability);
            var unit = Math.Min(Math.Max(reached, promise.Reliability / 10), RiskMultiple * risk);
            return Probit.Of(Math.Min(1, reached + (ReliabilityGap * unit))) - (target - bracket.Value);
        }).Min();
    }

    /// <param name="goal">What to minimise.</param>
    /// <param name="start">A plan whose binaries are tried first.</param>
    public async Task<Bracket> RunAsync(Goal goal, double[]? start = null)
    {
        bundle.Choose(null);
        if (Model.Binaries.Length == 0)
        {
            return await CloseAsync(goal, bracket => Tolerance(goal, bracket), Report);
        }

        var best = Bracket.Open;
        if (start is not null)
        {
            bundle.Choose(start);
            best = Better(await CloseAsync(goal, Wanted, step => Report(Better(step))));
            bundle.Choose(null);
        }

        // The relaxation is cheap, and its cuts spare the MILP many poor proposals.
        var relaxed = await CloseAsync(
            goal, bracket => 5 * Tolerance(goal, bracket), step => Report(best with { Bound = step.Bound }));
        best = best with { Bound = Math.Min(best.Value, relaxed.Bound) };
        if (best.Width <= Tolerance(goal, best))
        {
            return best;
        }

        var ruledOut = double.PositiveInfinity;
        using var proposals = new OuterModel(lifted, hasIntegers: true);
        proposals.Master.RelativeGap = Model.Options.RelativeGap / 10;
        while (!double.IsPositiveInfinity(best.Bound))
        {
            proposals.CatchUp(bundle.Cuts);
            var proposal = proposals.Solve(goal, effort).Bounded(Model);
            best = best with { Bound = Math.Max(best.Bound, Math.Min(ruledOut, proposal.Bound)) };
            Report(best);
            var isClosed = best.Value - proposal.Bound <= Tolerance(goal, best);
            if (isClosed || proposal is not { Status: MasterStatus.Optimal, Point: { } binaries })
            {
                break;
            }

            bundle.Choose(binaries);
            var found = await CloseAsync(goal, Wanted, step => Report(Better(step)));
            (best, ruledOut) = (Better(found), Math.Min(ruledOut, Math.Max(found.Bound, proposal.Bound)));
            proposals.Exclude(binaries);
        }

        return best;

        Bracket Better(Bracket found) => found.Value < best.Value ? found with { Bound = best.Bound } : best;

        double Wanted(Bracket bracket) => bracket.Bound >= best.Value - Tolerance(goal, best)
            ? double.PositiveInfinity
            : 0.6 * Tolerance(goal, bracket);

        void Report(Bracket bracket)
        {
            if (goal == Goal.Risk)
            {
                effort.Step();
                return;
            }

            History.Add((bracket.Value, Math.Min(bracket.Value, bracket.Bound)));
            effort.Step(History[^1].Cost, History[^1].Bound);
        }
    }

    /// <summary>A search for the least cost first raises the reliability, until it has a Slater point.</summary>
    private async Task<Bracket> CloseAsync(Goal goal, Func<Bracket, double> wanted, Action<Bracket> onStep)
    {
        if (goal == Goal.Cost && bundle.CheapestPlan(bundle.Reserve) is null)
        {
            var safest = await bundle.CloseAsync(Goal.Risk, UntilDecided, _ => effort.Step());
            if (-safest.Value < bundle.Reserve)
            {
                return safest.Bound > 0 ? Bracket.Open with { Bound = double.PositiveInfinity } : bundle.Solve(goal);
            }
        }

        return await bundle.CloseAsync(goal, wanted, onStep);
    }

    private double UntilDecided(Bracket risk) => -risk.Value >= bundle.Reserve || risk.Bound > 0
        ? double.PositiveInfinity
        : Math.Min(0.01, Tolerance(Goal.Risk, risk) / 10);
}
