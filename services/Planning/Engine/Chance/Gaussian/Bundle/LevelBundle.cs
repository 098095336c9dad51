using System.Numerics.Tensors;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Closes a bracket on the convex problem in which the binaries are fixed or relaxed. Each measured point gives the
/// outer model a cut and the inner model a point to mix, and both keep them for any goal and any binaries.
/// </summary>
internal sealed class LevelBundle(LiftedModel lifted, Gauge gauge, Effort effort) : IDisposable
{
    // The level lies this share of the bracket below the best value, and the error of a probit is worth this share.
    private const double LevelShare = 0.5;
    private const double ErrorShare = 0.1;
    private const double RoughestAccuracy = 0.03;
    private const int Patience = 40;

    private readonly OuterModel outer = new(lifted, hasIntegers: false);
    private readonly InnerModel inner = new(lifted);
    private readonly LevelProjection projection = new(lifted);
    private double[]? choice;
    private bool missedAccuracy;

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
            inner.Master.SetBounds(j, bounds);
        }
    }

    public Bracket Solve(Goal goal) => Tighten(Bracket.Open, goal, out _);

    /// <summary>The cheapest mixture that leaves a surplus.</summary>
    public double[]? CheapestPlan(double surplus) => inner.Solve(Goal.Cost, effort, surplus).Bounded(lifted.Model).Point;

    /// <summary>Measures the cheapest plan whose single limits leave a surplus, or most of what they can.</summary>
    public async Task StartAsync(double surplus)
    {
        if (outer.Solve(Goal.Risk, effort) is { Point: { } safest, Objective: var risk })
        {
            var start = outer.Solve(Goal.Cost, effort, Math.Min(surplus, -risk - (0.05 * Math.Abs(risk)))).Point;
            await MeasureAsync(start ?? safest, RoughestAccuracy, Math.Min(0, -risk));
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
            (narrowest, idle) = bracket.Width < 0.98 * narrowest ? (bracket.Width, 0) : (narrowest, idle + (missedAccuracy ? 10 : 1));
            if (lowest is null || bracket.Width <= wanted(bracket) || idle >= Patience)
            {
                return bracket;
            }

            var trial = bracket.Point is null ? lowest : Step(goal, bracket, lowest);
            var deviations = ErrorShare * bracket.Width / Math.Max(inner.Price, 1e-300) / (1 + (idle / 4));
            var surplus = goal == Goal.Cost ? 0 : -(bracket.Point is null ? bracket.Bound : bracket.Value);
            await MeasureAsync(trial, Math.Min(RoughestAccuracy, deviations), surplus);
        }
    }

    /// <param name="point">A point of the lifted model.</param>
    /// <param name="deviations">The accuracy of its probits.</param>
    /// <param name="surplus">The surplus near which that accuracy is needed.</param>
    public async Task MeasureAsync(double[] point, double deviations, double surplus)
    {
        (Deviations, missedAccuracy) = (deviations, false);
        foreach (var (k, rows) in lifted.Rows.Index())
        {
            var (position, accuracy) = (lifted.PositionIn(point, k), new Accuracy(deviations, lifted.Targets[k] + surplus));
            var reading = await gauge.ReadAsync(rows, position, accuracy, gradient: true);
            missedAccuracy |= reading.Reliability.Error > 2 * Math.Max(accuracy.Absolute, accuracy.Relative * reading.Reliability.Value);
            projection.Learn(k, reading);
            if (double.IsFinite(reading.Low))
            {
                inner.Add(k, position, reading.Low);
            }

            if (Cut.At(lifted, k, point, reading) is { } cut)
            {
                Cuts.Add(cut);
                outer.Add(cut);
            }
        }
    }

    public void Dispose()
    {
        outer.Dispose();
        inner.Dispose();
    }

    private Bracket Tighten(Bracket bracket, Goal goal, out double[]? lowest)
    {
        var plan = inner.Solve(goal, effort, Reserve).Bounded(lifted.Model);
        var relaxed = outer.Solve(goal, effort);
        lowest = relaxed.Status == MasterStatus.Optimal ? relaxed.Point : null;
        var best = plan.Objective < bracket.Value ? bracket with { Point = plan.Point, Value = plan.Objective } : bracket;
        return best with { Bound = Math.Min(best.Value, Math.Max(bracket.Bound, relaxed.Bound)) };
    }

    private double[] Step(Goal goal, Bracket bracket, double[] lowest)
    {
        var level = bracket.Value - (LevelShare * bracket.Width);
        if (projection.Project(bracket.Point!, goal, level, Cuts, choice, effort.Cancellation) is { } nearest)
        {
            return nearest;
        }

        // This point reaches the level too, and keeps the cuts.
        var between = new double[lowest.Length];
        TensorPrimitives.Subtract(lowest, bracket.Point.AsSpan(0, lowest.Length), between);
        TensorPrimitives.MultiplyAdd(between, LevelShare, bracket.Point.AsSpan(0, lowest.Length), between);
        return between;
    }
}
