using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A tangent of one promise's probit, raised by its error: terms - surplus ≥ least.</summary>
internal sealed record Cut(Term[] Terms, double Least)
{
    /// <returns>Null if the probability is too near to 0 or 1 to have one.</returns>
    public static Cut? At(LiftedModel lifted, int promise, double[] point, Reading reading)
    {
        Term[] terms =
        [
            .. lifted.Positions[promise].Zip(reading.Slopes, (position, slope) => new Term(position, slope))
                .Where(term => Math.Abs(term.Coefficient) > 1e-10),
        ];
        var least = lifted.Targets[promise] - reading.High + new Affine(0, terms).At(point);
        return double.IsFinite(least) ? new Cut(terms, least) : null;
    }
}

/// <summary>The cuts, which hold every plan that keeps the promises. Its optimum is a bound.</summary>
internal sealed class OuterModel(LiftedModel lifted, bool hasIntegers) : IDisposable
{
    private Goal? current;

    public LinearMaster Master { get; } = lifted.NewMaster(lifted.Region.RowCount, hasIntegers);

    public void Add(Cut cut) => Master.AddRow(Limits.AtLeast(cut.Least), [.. cut.Terms, new(lifted.Surplus, -1)]);

    /// <summary>Rules out the binaries of a point.</summary>
    public void Exclude(double[] point)
    {
        Term[] flips = [.. lifted.Model.Binaries.Select(j => new Term(j, point[j] > 0.5 ? -1 : 1))];
        Master.AddRow(Limits.AtLeast(1 - flips.Count(flip => flip.Coefficient < 0)), flips);
    }

    /// <param name="goal">What to minimise.</param>
    /// <param name="effort">The time limit.</param>
    /// <param name="surplus">What the cheapest plan must leave.</param>
    public MasterSolution Solve(Goal goal, Effort effort, double surplus = 0)
    {
        Master.SetBounds(lifted.Surplus, goal == Goal.Cost ? Limits.Exactly(surplus) : lifted.Surpluses);
        if (goal != current)
        {
            Master.Minimise(goal == Goal.Cost ? lifted.Costs : [new Term(lifted.Surplus, -1)]);
            current = goal;
        }

        var solution = Master.Solve(effort);
        return solution.Status == MasterStatus.Infeasible ? solution with { Bound = double.PositiveInfinity } : solution;
    }

    public void Dispose() => Master.Dispose();
}
