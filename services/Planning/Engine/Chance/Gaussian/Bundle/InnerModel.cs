using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The mixtures of the positions that have been measured. The probit is concave, so a mixture's is at least the same
/// mixture of their lowest values. This does the work of the line search towards the Slater point, along all lines at
/// once and without a further probability. Its optimum is a plan.
/// </summary>
internal sealed class InnerModel : GoalModel
{
    // The positions come from an interior-point method, and may lie outside the certain rows by its tolerance.
    private const double Play = 1e-7;

    private readonly (int Total, int Probit, int[] Positions)[] rows;

    public InnerModel(LiftedModel lifted)
        : base(lifted, lifted.NewMaster(lifted.CommonRowCount))
    {
        Master.ExpectColumns();
        rows =
        [
            .. lifted.Targets.Select((target, k) => (
                Master.AddRow(Limits.Exactly(1)),
                Master.AddRow(Limits.AtLeast(target), new Term(lifted.Surplus, -1)),
                lifted.Positions[k].Zip(lifted.Rows[k].Limits, AddMixture).ToArray())),
        ];
    }

    public void Add(int promise, double[] position, double probit)
    {
        var weight = Master.AddVariable(Limits.AtLeast(0));
        Master.SetCoefficient(rows[promise].Total, weight, 1);
        Master.SetCoefficient(rows[promise].Probit, weight, probit);
        foreach (var (row, value) in rows[promise].Positions.Zip(position))
        {
            Master.SetCoefficient(row, weight, Math.Abs(value) < 1e-10 ? 0 : -value);
        }
    }

    // A row with one limit may be farther from it than the mixture is.
    private int AddMixture(int position, Limits limits) => Master.AddRow(
        new Limits(
            double.IsFinite(limits.Lower) ? -Play : double.NegativeInfinity,
            double.IsFinite(limits.Upper) ? Play : double.PositiveInfinity),
        new Term(position, 1));
}
