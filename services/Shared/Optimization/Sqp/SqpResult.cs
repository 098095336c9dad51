namespace EnergyMesh.Optimization;

public enum SqpStatus
{
    /// <summary>The first-order conditions hold: a local optimum, and the global one of a convex program.</summary>
    Converged,

    TargetReached,

    /// <summary>The polyhedron is empty, or no step nearby brings the constraints closer.</summary>
    Infeasible,

    /// <summary>No step made progress, as when the functions are noisier than the tolerance.</summary>
    Stalled,

    IterationLimit,
}

/// <param name="Status">Why the solver stopped.</param>
/// <param name="Best">The last point if it converged, otherwise the best feasible one. Null if none was.</param>
/// <param name="Multipliers">The latest estimate for each nonlinear constraint.</param>
/// <param name="IterationCount">The steps taken.</param>
public sealed record SqpResult(SqpStatus Status, Evaluation? Best, double[] Multipliers, int IterationCount);
