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

    /// <summary>Counts an iteration, with the cost of the best plan that keeps the promises, and the bound.</summary>
    public void Step(double cost = double.PositiveInfinity, double bound = double.NegativeInfinity)
    {
        cancellation.ThrowIfCancellationRequested();
        onStep(cost, bound);
    }
}
