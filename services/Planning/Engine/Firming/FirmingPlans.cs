using EnergyMesh.Contracts;
using EnergyMesh.Firming;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>
/// Writes each planner's result. A linear program only proposes the engagement and bounds it from above; every
/// schedule and profit comes from operating that engagement exactly.
/// </summary>
internal sealed class FirmingPlans(
    FirmingDay day, EngagementRules rules, FirmingPlanResult result, FirmingVerdict verdict, ProgressTracker tracker)
{
    /// <summary>
    /// The smallest gap that an interior-point solve and a rounded engagement can be relied on for. Where all prices
    /// are zero, every plan is optimal.
    /// </summary>
    private readonly double precision = day.Stake() > 0 ? 1e-7 * day.Stake() : double.PositiveInfinity;

    public void Deterministic(double[] pathKw, CancellationToken cancellation)
    {
        AimForReachableCharge(pathKw, "on the path planned on");
        var best = new ScenarioProgram(day, rules).BestOn(pathKw, cancellation);
        var engagement = Quieten(best.EngagementKw, pathKw, plan => day.Operate(plan, pathKw).Earnings.Profit);
        Write(engagement, day.Operate(engagement, pathKw));
        WriteBounds(result.Profit, best.UpperBound);
        tracker.Step(result.LowerBound);
        verdict.Deterministic(precision);
    }

    public void Robust(UncertaintySet set, RobustPlanner settings, CancellationToken cancellation)
    {
        var guarded = AimForReachableCharge(set.LeastCharging(day.Store), "on every path guarded against");
        var outcome = new RobustSearch(guarded, rules, set, settings).Solve(AllowedGap, tracker, cancellation);
        var engagement = Quieten(outcome.EngagementKw, set.MedianKw, plan => Worst(plan).Profit);
        var worst = Worst(engagement);
        Write(engagement, guarded.Operate(engagement, set.MedianKw));
        WriteBounds(worst.Profit, outcome.UpperBound);
        result.WorstCase = guarded.Operate(engagement, worst.PathKw);
        (result.WorstCaseProfit, result.Budget) = (worst.Profit, set.Budget);
        result.Iterations.Add(outcome.Iterations);
        result.LowKw.Add(set.LowKw);
        verdict.Robust(precision, AllowedGap(outcome.UpperBound), outcome.TimedOut);

        double AllowedGap(double upperBound) =>
            Math.Max(precision, Math.Max(settings.AbsoluteGap, settings.RelativeGap * Math.Abs(upperBound)));

        WorstCase Worst(double[] plan) => WorstPathSearch.Find(guarded, set, plan);
    }

    public void Expected(ScenarioSet scenarios, ExpectedProfitPlanner settings, CancellationToken cancellation)
    {
        if (scenarios.PathsKw.Count(path => IsMoved(day.Reachable(path))) is > 0 and var count)
        {
            verdict.FinalChargeMoved(day.Store.FinalKwh, count);
        }

        var (weight, tail, meanKw) = (settings.CvarWeight, settings.CvarTail, scenarios.MeanKw);
        var best = new ScenarioProgram(day, rules).BestOver(scenarios, weight, tail, cancellation);
        var engagement = Quieten(best.EngagementKw, meanKw, plan => Objective(Profits(plan)));
        var profits = Profits(engagement);
        Write(engagement, day.Operate(engagement, meanKw));
        WriteBounds(Objective(profits), best.UpperBound);
        (result.ExpectedProfit, result.Cvar) = (scenarios.Mean(profits), scenarios.Cvar(profits, tail));
        result.ScenarioProfits.Add(profits);
        tracker.Step(result.LowerBound);

        // Rounding adds up over the scenarios.
        verdict.Expected(10 * precision);

        double[] Profits(double[] plan) =>
            [.. scenarios.PathsKw.Select(path => day.Operate(plan, path).Earnings.Profit)];

        double Objective(double[] all) => ((1 - weight) * scenarios.Mean(all)) + (weight * scenarios.Cvar(all, tail));
    }

    private FirmingDay AimForReachableCharge(double[] pathKw, string where)
    {
        var reachable = day.Reachable(pathKw);
        if (IsMoved(reachable))
        {
            verdict.FinalChargeMoved(day.Store.FinalKwh, reachable.Store.FinalKwh, where);
        }

        return reachable;
    }

    private bool IsMoved(FirmingDay reachable) =>
        Math.Abs(reachable.Store.FinalKwh - day.Store.FinalKwh) > 1e-12 * day.Store.BandKwh.Upper;

    /// <summary>
    /// At night any engagement within the tolerance is free, and the solver returns the middle. This nominates nothing
    /// instead, unless that costs something.
    /// </summary>
    private double[] Quieten(double[] engagementKw, double[] pathKw, Func<double[], double> objective)
    {
        var quiet = rules.Clean([.. engagementKw.Select((kw, t) => IsIdle(t) ? 0 : kw)]);
        return objective(quiet) >= objective(engagementKw) - (1e-6 * precision) ? quiet : engagementKw;

        bool IsIdle(int t) => pathKw[t] == 0 && engagementKw[t] < 0.99 * day.Periods[t].Tariff.ToleranceKw;
    }

    private void Write(double[] engagementKw, FirmingSchedule schedule)
    {
        result.EngagementKw.Add(engagementKw);
        (result.Schedule, result.Profit) = (schedule, schedule.Earnings.Profit);
    }

    // Rounding may leave the upper bound a hair too low. More than that is a fault, which the audit must see.
    private void WriteBounds(double lower, double upper) =>
        (result.LowerBound, result.UpperBound) = (lower, upper > lower - precision ? Math.Max(lower, upper) : upper);
}
