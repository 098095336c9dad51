using EnergyMesh.Common.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Supporting hyperplanes, for random right-hand sides (van Ackooij et al., section 5.2.3).</summary>
internal sealed class HyperplaneMethod : IDisposable
{
    private const string Name = "Supporting hyperplanes with a level bundle";
    private const int MaxChecks = 6;

    private readonly LiftedModel lifted;
    private readonly Gauge gauge;
    private readonly Effort effort;
    private readonly LevelBundle bundle;
    private readonly BundleSearch search;

    public HyperplaneMethod(LiftedModel lifted, Gauge gauge, Effort effort, StepLimits? limits = null)
    {
        (this.lifted, this.gauge, this.effort) = (lifted, gauge, effort);
        bundle = new LevelBundle(lifted, gauge, effort, limits ?? new StepLimits());
        search = new BundleSearch(lifted, bundle, effort);
    }

    private static ChancePlan Unfinished => new(Name, Termination.LimitReached);

    private ChanceModel Model => lifted.Model;

    /// <param name="safe">A plan that keeps the promises, if one is known.</param>
    public async Task<ChancePlan> CheapestAsync(double[]? safe)
    {
        await bundle.StartAsync(safe);
        var plan = Unfinished with { GuaranteesReliability = true, History = search.History };
        for (var check = 0; check < MaxChecks; check++)
        {
            var best = await search.RunAsync(Goal.Cost, safe);
            if (best.Point is null)
            {
                // The full max-p search can still find a Slater point that the short one missed.
                var safest = await search.RunAsync(Goal.Risk);
                if (-safest.Value < bundle.Reserve || effort.IsSpent)
                {
                    return Unreachable(plan, safest);
                }

                continue;
            }

            var values = Model.Values(best.Point);
            var readings = await ConfirmAsync(values, surplus: 0);
            var shortfall = readings.Zip(lifted.Targets, (reading, target) => target - reading.Low).Max();
            if (shortfall <= 0)
            {
                return Conclude(plan, Goal.Cost, best, values, readings) with { Bound = best.Bound };
            }

            bundle.Reserve = (2 * bundle.Reserve) + Math.Min(shortfall, 1);
        }

        return plan with { Remark = "No plan could be confirmed on an independent sample." };
    }

    /// <summary>Of the plans that are as reliable as the best one found, it returns the cheapest.</summary>
    public async Task<ChancePlan> SafestAsync()
    {
        var best = await search.RunAsync(Goal.Risk);
        if (best.Point is null)
        {
            return effort.IsSpent ? Unfinished : Hopeless(Unfinished);
        }

        bundle.Choose(best.Point);
        var values = Model.Values(bundle.CheapestPlan(-best.Value - 1e-6) ?? best.Point);
        var readings = await ConfirmAsync(values, -best.Value);
        return Conclude(Unfinished, Goal.Risk, best, values, readings).AsSafest(Model);
    }

    /// <summary>A bound on the cost, from the cut at a good plan and as many further ones as the gap needs.</summary>
    public async Task<double> BoundAsync(double[] plan, double deviations, int maxSteps)
    {
        await bundle.MeasureAsync(lifted.Lift(plan, effort.Cancellation), deviations, surplus: 0);
        var (steps, cost) = (0, Model.Cost(plan));
        return (await bundle.CloseAsync(Goal.Cost, Wanted, _ => steps++)).Bound;

        double Wanted(Bracket bracket) =>
            steps > maxSteps || ChanceModel.Gap(cost, bracket.Bound) <= Model.Options.RelativeGap
            ? double.PositiveInfinity
            : search.Tolerance(Goal.Cost, bracket);
    }

    public void Dispose() => bundle.Dispose();

    private ChancePlan Hopeless(ChancePlan plan) =>
        plan with { Termination = Termination.Infeasible, Reachable = new double[Model.Promises.Length] };

    /// <summary>What is reported is lowered by half the search's tolerance, so that it can be asked for.</summary>
    private ChancePlan Unreachable(ChancePlan plan, Bracket best)
    {
        if (effort.IsSpent && (best.Point is null || best.Bound <= 0))
        {
            return plan;
        }

        if (best.Point is null)
        {
            return Hopeless(plan);
        }

        var surplus = Math.Min(0, -best.Value) - Math.Min(0.01, search.Tolerance(Goal.Risk, best) / 2);
        return plan with
        {
            Termination = Termination.Infeasible,
            Reachable = [.. lifted.Targets.Select(target => Probit.Probability(target + surplus))],
            Remark = best.Bound > 0 ? "" : "The promise is too near to the highest reliability to tell them apart.",
        };
    }

    private Task<Reading[]> ConfirmAsync(double[] values, double surplus) =>
        gauge.MeasureAsync(values, k => Accuracy.Reported(lifted.Targets[k] + surplus, bundle.Deviations));

    private ChancePlan Conclude(ChancePlan plan, Goal goal, Bracket best, double[] values, Reading[] readings)
    {
        var isClosed = best.Width <= search.Tolerance(goal, best);
        return plan with
        {
            Termination = isClosed ? Termination.Optimal : Termination.LimitReached,
            Values = values,
            Reliabilities = [.. readings.Select(reading => reading.Reliability)],
            Remark = isClosed || effort.IsSpent ? "" : "The error of the probabilities allows no smaller gap.",
        };
    }
}
