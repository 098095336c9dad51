using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The mixtures of the points that have been measured. The probit is concave in the margins of the rows' limits, so a
/// mixture's is at least the same mixture of their lowest values. This does the work of the line search towards the
/// Slater point, along all lines at once and without a further probability. Its optimum is a plan.
/// </summary>
/// <remarks>
/// Only a margin's shortfall from <see cref="Probit.Riskless"/> is mixed. A row that is far from both its limits is
/// therefore free to move, and no coefficient is large.
/// </remarks>
internal sealed class InnerModel : GoalModel
{
    // The positions come from an interior-point method, and may lie outside the certain rows by its tolerance.
    private const double Play = 1e-7;

    private readonly PromiseRows[] rows;

    public InnerModel(LiftedModel lifted)
        : base(lifted, lifted.NewMaster(lifted.CommonRowCount))
    {
        Master.ExpectColumns();
        rows =
        [
            .. lifted.Targets.Select((target, k) => new PromiseRows(
                Master.AddRow(Limits.Exactly(1)),
                Master.AddRow(Limits.AtLeast(target), new Term(lifted.Surplus, -1)),
                [.. lifted.Positions[k].SelectMany((variable, i) => AddSides(i, variable, lifted.Rows[k].Limits[i]))])),
        ];
    }

    public void Add(int promise, double[] position, double probit)
    {
        var weight = Master.AddVariable(Limits.AtLeast(0));
        Master.SetCoefficient(rows[promise].Total, weight, 1);
        Master.SetCoefficient(rows[promise].Probit, weight, probit);
        foreach (var side in rows[promise].Sides)
        {
            var shortfall = Probit.Riskless - side.Margin.At(position);
            if (shortfall > Play)
            {
                Master.SetCoefficient(side.Row, weight, shortfall);
            }
        }
    }

    private IEnumerable<Side> AddSides(int index, int variable, Limits limits)
    {
        Affine[] margins = [new(-limits.Lower, [new(index, 1)]), new(limits.Upper, [new(index, -1)])];
        return margins.Where(margin => double.IsFinite(margin.Constant)).Select(margin => new Side(
            Master.AddRow(
                Limits.AtLeast(Probit.Riskless - Play - margin.Constant), margin.Terms[0] with { Variable = variable }),
            margin));
    }

    /// <summary>The master's row for one limit, and its margin as a function of a promise's positions.</summary>
    private sealed record Side(int Row, Affine Margin);

    /// <summary>The master's rows for the sum of the weights, the mixed probit and each limit.</summary>
    private sealed record PromiseRows(int Total, int Probit, Side[] Sides);
}
