using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A linear model of the promises, over the lifted variables, that can be solved for either goal.</summary>
internal abstract class GoalModel(LiftedModel lifted, LinearMaster master) : IDisposable
{
    private Goal? current;

    public LinearMaster Master => master;

    protected LiftedModel Lifted => lifted;

    /// <param name="goal">What to minimise.</param>
    /// <param name="effort">The time limit.</param>
    /// <param name="surplus">What the cheapest plan must leave.</param>
    public MasterSolution Solve(Goal goal, Effort effort, double surplus = 0)
    {
        master.SetBounds(lifted.Surplus, goal == Goal.Cost ? Limits.Exactly(surplus) : lifted.Surpluses);
        if (goal != current)
        {
            master.Minimise(lifted.Objective(goal));
            current = goal;
        }

        var solution = master.Solve(effort);
        var isEmpty = solution.Status == MasterStatus.Infeasible;
        return isEmpty ? solution with { Bound = double.PositiveInfinity } : solution;
    }

    public void Dispose() => master.Dispose();
}
