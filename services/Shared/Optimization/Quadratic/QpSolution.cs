namespace EnergyMesh.Optimization;

public enum QpStatus
{
    Optimal,

    /// <summary>The multipliers prove that no point of moderate size meets the limits.</summary>
    Infeasible,

    /// <summary>The problem is unbounded, or too badly scaled for the tolerance. The point is the best seen.</summary>
    NotConverged,
}

/// <param name="Status">How the solve ended.</param>
/// <param name="Point">The variables.</param>
/// <param name="Multipliers">For each row, the rate at which the optimum grows with the row's active limit.</param>
/// <param name="Objective">The objective at the point.</param>
/// <param name="Error">The largest of the relative primal residual, dual residual and duality gap.</param>
public sealed record QpSolution(QpStatus Status, double[] Point, double[] Multipliers, double Objective, double Error);
