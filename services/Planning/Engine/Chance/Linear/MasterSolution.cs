using EnergyMesh.Contracts;

namespace EnergyMesh.Planning.Engine.Chance;

internal enum MasterStatus
{
    /// <summary>For a MILP, within the relative gap.</summary>
    Optimal,

    /// <summary>The time is up. There may be a point.</summary>
    LimitReached,

    Infeasible,

    Unbounded,
}

/// <param name="Status">How the solve ended.</param>
/// <param name="Point">All variables of the best point, or null without one.</param>
/// <param name="Objective">The objective at the point.</param>
/// <param name="Bound">No feasible point has less.</param>
internal sealed record MasterSolution(
    MasterStatus Status,
    double[]? Point = null,
    double Objective = double.PositiveInfinity,
    double Bound = double.NegativeInfinity)
{
    /// <summary>If unbounded, a direction in which the objective falls without end.</summary>
    public double[]? Ray { get; init; }

    /// <summary>This solution, unless it is unbounded.</summary>
    /// <exception cref="InvalidInputException">Names the variable that gains most along the ray.</exception>
    public MasterSolution Bounded(ChanceModel model)
    {
        if (Ray is not { } ray)
        {
            return this;
        }

        var j = Enumerable.Range(0, model.VariableCount).MinBy(j => model.Costs[j] * ray[j]);
        var (side, move) = ray[j] > 0 ? ("upper", "grows") : ("lower", "falls");
        throw new InvalidInputException(
            $"variables[{j}].{side}",
            $"is infinite, and the model is unbounded: the objective improves without end as "
            + $"\"{Violations.Excerpt(model.Study.Variables[j].Name)}\" {move}. Limit it, or add a row that does.");
    }
}
