using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Removes waste from a plan by two linear programs, which keep its binaries: the least cost, and then the least waste
/// at that cost. Each limit of a random row keeps the room that it has, or a given margin if that is less.
/// </summary>
internal static class TieBreak
{
    /// <param name="model">A model without a random matrix.</param>
    /// <param name="quantities">Its distribution.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="margins">For each promise, the margin in deviations. Null puts no margin on any row.</param>
    /// <param name="effort">The time limit.</param>
    /// <returns>The plan itself, if the programs fail or the time is up.</returns>
    public static double[] LeastWaste(
        ChanceModel model, GaussianQuantities quantities, double[] plan, double[]? margins, Effort effort)
    {
        using var master = new LinearMaster(model, hasIntegers: false);
        Array.ForEach(model.Binaries, j => master.SetBounds(j, Limits.Exactly(plan[j])));
        foreach (var (k, promise) in model.Promises.Index())
        {
            foreach (var row in promise.Rows)
            {
                var enough = margins is null ? 0 : ChanceRow.Room(margins[k], row.Deviation(quantities.Between));
                foreach (var room in row.Rooms(quantities.Mean))
                {
                    master.AddRow(Limits.AtLeast(Math.Min(room.At(plan), enough) - room.Constant), room.Terms);
                }
            }
        }

        if (master.Solve(effort) is not { Status: MasterStatus.Optimal, Point: { } cheapest })
        {
            return plan;
        }

        var budget = model.NoDearerThan(cheapest);
        master.AddRow(budget.Limits, budget.Terms);
        master.Minimise(model.Waste);
        var tidiest = master.Solve(effort);
        return model.Values(tidiest is { Status: MasterStatus.Optimal, Point: { } point } ? point : cheapest);
    }
}
