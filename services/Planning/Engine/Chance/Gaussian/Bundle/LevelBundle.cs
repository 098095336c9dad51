using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>Ends a search that need not close its bracket.</summary>
/// <param name="MaxStepCount">The most level steps, for all goals together.</param>
/// <param name="LeastRoom">No step is taken to a cost at which the cuts allow less surplus than this.</param>
internal sealed record StepLimits(int MaxStepCount = int.MaxValue, double LeastRoom = 0);

/// <summary>
/// Closes a bracket on the convex problem in which the binaries are fixed or relaxed. Each measured point gives the
/// outer model a cut and the inner model a point to mix, and both keep them for any goal and any binaries.
/// </summary>
internal sealed class LevelBundle(LiftedModel lifted, Gauge gauge, Effort effort, StepLimits limits) : IDisposable
{
    // The level lies this share of the bracket below the best value.
    private const double LevelShare = 0.4;

    // A trial keeps this share of its room, and the error of its probit may be this share.
    private const double RoomShare = 0.1;
    private const double ErrorShare = 0.25;

    private const double FinestAccuracy = 1e-9;
    private const double RoughestAccuracy = 0.03;
    private const int Patience = 39;
    private const int MaxStartSteps = 4;

    private readonly OuterModel outer = new(lifted, hasIntegers: false);

    // A copy of the outer model for another objective, so that each keeps its basis.
    private readonly OuterModel budgeted = new(lifted, hasIntegers: false);
    private readonly InnerModel inner = new(lifted);
    private readonly LevelProjection projection = new(lifted);
    private double[]? choice;
    private bool missedAccuracy;
    private int stepCount;

    // A singular covariance can leave a trial no chance, and so no cut. The next steps are then shorter.
    private double stride = LevelShare;

    public List<Cut> Cuts { get; } = [];

    /// <summary>The accuracy of the latest probits, in deviations.</summary>
    public double Deviations { get; private set; } = RoughestAccuracy;

    /// <summary>The surplus that plans must leave. Bounds take no account of it.</summary>
    public double Reserve { get; set; } = 1e-6;

    /// <summary>Keeps the binaries of a point from now on, or with null relaxes them.</summary>
    public void Choose(double[]? point)
    {
        choice = point;
        foreach (var j in lifted.Model.Binaries)
        {
            var bounds = point is null ? lifted.Model.Bounds[j] : Limits.Exactly(Math.Round(point[j]));
            outer.Master.SetBounds(j, bounds);
            budgeted.Master.SetBounds(j, bounds);
            inner.Master.SetBounds(j, bounds);
        }
    }

    public Bracket Solve(Goal goal) => Tighten(Bracket.Open, goal, out _);

    /// <summary>The cheapest mixture that leaves a surplus.</summary>
    public double[]? CheapestPlan(double surplus) =>
        inner.Solve(Goal.Cost, effort, surplus).Bounded(lifted.Model).Point;

    /// <summary>
    /// Looks for a cheap Slater point. From the plan of the individual constraints on, it asks the outer model for as
    /// much more surplus as the last plan lacked. The first cut makes up for most of the first lack.
    /// </summary>
    /// <param name="safe">A plan that keeps the promises, as the first point to mix.</param>
    public async Task StartAsync(double[]? safe)
    {
        if (safe is not null && !effort.IsSpent)
        {
            await MeasureAsync(lifted.Lift(safe, effort.Cancellation), RoughestAccuracy, surplus: 0);
        }

        var surplus = 0.0;
        for (var step = 0; step < MaxStartSteps && outer.Solve(Goal.Cost, effort, surplus).Point is { } point; step++)
        {
            effort.Step();
            var lack = Reserve - await MeasureAsync(point, RoughestAccuracy, surplus: 0);
            if (lack <= 0 || double.IsInfinity(lack))
            {
                return;
            }

            surplus += RoughestAccuracy + (step == 0 ? lack / 10 : lack);
        }
    }

    /// <summary>Stops early if the time is up, or the bracket no longer shrinks.</summary>
    /// <param name="goal">What to minimise.</param>
    /// <param name="wanted">The width at which a bracket is closed. Infinite ends the search.</param>
    /// <param name="onStep">Takes the bracket after each iteration.</param>
    public async Task<Bracket> CloseAsync(Goal goal, Func<Bracket, double> wanted, Action<Bracket> onStep)
    {
        var (bracket, narrowest, idle) = (Bracket.Open, double.PositiveInfinity, 0);
        while (true)
        {
            bracket = Tighten(bracket, goal, out var lowest);
            onStep(bracket);

            // A step whose sample was too small for its accuracy is slow, and shows that little is left to gain.
            var (shrink, wait) = missedAccuracy ? (0.9, Patience / 3) : (0.98, 1);
            (narrowest, idle) = bracket.Width < shrink * narrowest ? (bracket.Width, 0) : (narrowest, idle + wait);
            if (lowest is null || bracket.Width <= wanted(bracket) || idle >= Patience
                || ++stepCount > limits.MaxStepCount)
            {
                return bracket;
            }

            var (trial, room) = bracket.Point is { } centre ? Step(goal, bracket, centre, lowest) : (lowest, 1);
            if (goal == Goal.Cost && room < limits.LeastRoom)
            {
                return bracket;
            }

            var deviations = Math.Clamp(ErrorShare * room / (1 + (idle / 4)), FinestAccuracy, RoughestAccuracy);
            var surplus = goal == Goal.Cost ? 0 : -(bracket.Point is null ? bracket.Bound : bracket.Value);
            await MeasureAsync(trial, deviations, surplus);
        }
    }

    /// <param name="point">A point of the lifted model.</param>
    /// <param name="deviations">The accuracy of its probits.</param>
    /// <param name="surplus">The surplus near which that accuracy is needed.</param>
    /// <returns>The surplus that the point is sure to have.</returns>
    public async Task<double> MeasureAsync(double[] point, double deviations, double surplus)
    {
        var (least, hasChance) = (double.PositiveInfinity, true);
        (Deviations, missedAccuracy) = (deviations, false);
        foreach (var (k, rows) in lifted.Rows.Index())
        {
            var position = lifted.PositionIn(point, k);
            var accuracy = new Accuracy(deviations, lifted.Targets[k] + surplus);
            var reading = await gauge.ReadAsync(rows, position, accuracy, gradient: true);
            missedAccuracy |= accuracy.IsMissedBy(reading.Reliability);

            // The union bound has no error, so Bonferroni's plan keeps the promise however rough the sample.
            var unionRisk = position.Select((at, i) => rows.Risk(i, at)).Sum();
            var low = unionRisk < 1 ? Math.Max(reading.Low, Probit.OfLog(Math.Log(1 - unionRisk))) : reading.Low;
            least = Math.Min(least, low - lifted.Targets[k]);
            hasChance &= double.IsFinite(reading.Value);
            projection.Learn(k, reading);
            if (double.IsFinite(low))
            {
                inner.Add(k, position, low);
            }

            if (Cut.At(lifted, k, point, reading) is { } cut)
            {
                Cuts.Add(cut);
                projection.Add(cut);
            }
        }

        outer.CatchUp(Cuts);
        stride = hasChance ? Math.Min(LevelShare, 1.5 * stride) : stride / 2;
        return least;
    }

    public void Dispose()
    {
        outer.Dispose();
        budgeted.Dispose();
        inner.Dispose();
    }

    private Bracket Tighten(Bracket bracket, Goal goal, out double[]? lowest)
    {
        var plan = inner.Solve(goal, effort, Reserve).Bounded(lifted.Model);
        var relaxed = outer.Solve(goal, effort);
        lowest = relaxed.Status == MasterStatus.Optimal ? relaxed.Point : null;
        var best = plan.Objective < bracket.Value ? new Bracket(plan.Point, plan.Objective, bracket.Bound) : bracket;
        return best with { Bound = Math.Min(best.Value, Math.Max(bracket.Bound, relaxed.Bound)) };
    }

    /// <summary>
    /// A trial on the cuts would nearly always break the promise. So it keeps a share of the <em>room</em>: the
    /// surplus that they allow at the level, beyond what the level itself asks for.
    /// </summary>
    private (double[] Trial, double Room) Step(Goal goal, Bracket bracket, double[] centre, double[] lowest)
    {
        var level = bracket.Value - (stride * bracket.Width);
        var (surplus, room, budget) = (-level, level - bracket.Bound, double.PositiveInfinity);
        if (goal == Goal.Cost)
        {
            budgeted.CatchUp(Cuts);
            room = Math.Clamp(-budgeted.SafestWithin(level, effort).Objective, 0, 1);
            (surplus, budget) = (RoomShare * room, level);
        }

        // Where the projection fails, the point on the way to the lowest reaches the level too.
        var nearest = projection.Project(centre, budget, surplus, choice, effort.Cancellation);
        return (nearest ?? [.. centre.Zip(lowest, (from, to) => double.Lerp(from, to, stride))], room);
    }
}
