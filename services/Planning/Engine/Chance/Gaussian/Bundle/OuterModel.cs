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
internal sealed class OuterModel(LiftedModel lifted, bool hasIntegers)
    : GoalModel(lifted, NewMaster(lifted, hasIntegers))
{
    private int? budget;
    private int cutCount;

    /// <summary>Adds those of a growing list of cuts that are new.</summary>
    public void CatchUp(List<Cut> cuts)
    {
        for (; cutCount < cuts.Count; cutCount++)
        {
            Master.AddRow(Limits.AtLeast(cuts[cutCount].Least), [.. cuts[cutCount].Terms, new(Lifted.Surplus, -1)]);
        }
    }

    /// <summary>Rules out the binaries of a point.</summary>
    public void Exclude(double[] point)
    {
        Term[] flips = [.. Lifted.Model.Binaries.Select(j => new Term(j, point[j] > 0.5 ? -1 : 1))];
        Master.AddRow(Limits.AtLeast(1 - flips.Count(flip => flip.Coefficient < 0)), flips);
    }

    /// <summary>The most surplus that the cuts allow at a cost. That limit on the cost stays.</summary>
    public MasterSolution SafestWithin(double cost, Effort effort)
    {
        budget ??= Master.AddRow(Limits.None, Lifted.Objective(Goal.Cost));
        Master.SetRowLimits(budget.Value, Limits.AtMost(cost));
        return Solve(Goal.Risk, effort);
    }

    private static LinearMaster NewMaster(LiftedModel lifted, bool hasIntegers)
    {
        var master = lifted.NewMaster(lifted.Region.RowCount, hasIntegers);
        foreach (var (row, limits) in lifted.Relaxations)
        {
            master.SetRowLimits(row, limits);
        }

        return master;
    }
}
