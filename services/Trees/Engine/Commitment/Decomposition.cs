namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>Lagrangian relaxation with repair, in stages of rising effort that end once the gap is closed.</summary>
internal sealed class Decomposition(PowerSystem system, Bounds bounds, Random random)
{
    /// <param name="explores">Ends with iterated local search, unless a better search is to follow.</param>
    /// <returns>The multipliers that gave the bound, and the mix of schedules that goes with them.</returns>
    public Guide Solve(bool explores = true)
    {
        bounds.Begin("Pricing demand and reserve", until: 0.3, expectedIterations: 30);
        var ascent = new DualAscent(system, bounds);
        ascent.Climb(precision: Math.Clamp(bounds.Tolerance / 2, 1e-3, 5e-3), mostIterations: 200);

        if (!bounds.IsDone)
        {
            bounds.Begin("Repairing to a schedule", until: 0.4);
            new Repair(system, ascent.Guide(), bounds, random).FromRounding();
        }

        if (!bounds.IsDone)
        {
            bounds.Begin("Raising the lower bound", until: 0.6, expectedIterations: 60);
            ascent.Climb(precision: Math.Clamp(bounds.Tolerance / 100, 1e-7, 1e-4), mostIterations: 400);
        }

        bounds.IsInfeasible = ascent.IsUnbounded && bounds.Best is null;
        if (!bounds.IsDone)
        {
            bounds.Begin("Improving the schedule", until: 0.8, expectedIterations: 700);
            var repair = new Repair(system, ascent.Guide(), bounds, random);
            repair.FromRounding();
            if (explores)
            {
                repair.Explore();
                repair.Polish();
            }
        }

        return ascent.Guide();
    }
}
