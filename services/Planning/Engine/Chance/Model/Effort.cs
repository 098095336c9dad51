using System.Diagnostics;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The time that one method may take, and where it reports its iterations.</summary>
/// <param name="seconds">The time limit, from now.</param>
/// <param name="onStep">Takes the best cost and bound so far, which may be infinite.</param>
/// <param name="cancellation">Ends the work without a result.</param>
internal sealed class Effort(double seconds, Action<double, double> onStep, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public CancellationToken Cancellation => cancellation;

    public double SecondsLeft => seconds - Stopwatch.GetElapsedTime(started).TotalSeconds;

    public bool IsSpent => SecondsLeft <= 0;

    /// <summary>The time that is left, for work whose costs and bounds are not those of the method's plan.</summary>
    /// <param name="share">The part of that time which it may take.</param>
    public Effort WithoutCosts(double share = 1) => new(share * SecondsLeft, (_, _) => Step(), cancellation);

    /// <summary>The time that is left, or a share of the limit from now if that is more.</summary>
    public Effort WithAtLeast(double share) =>
        SecondsLeft >= share * seconds ? this : new(share * seconds, onStep, cancellation);

    /// <summary>Counts an iteration, with the cost of the best plan that keeps the promises, and the bound.</summary>
    public void Step(double cost = double.PositiveInfinity, double bound = double.NegativeInfinity)
    {
        cancellation.ThrowIfCancellationRequested();
        onStep(cost, bound);
    }
}
