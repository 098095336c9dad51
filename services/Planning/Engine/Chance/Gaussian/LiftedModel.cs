using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The linear part of a Gaussian model. After the model's variables come the <em>surplus</em>, by which the probit of
/// every promise exceeds its target, and the positions of the rows with a random right-hand side. No set of rows is
/// likelier than one of them, so each of their limits alone must leave the same surplus. Last come the margins of the
/// random matrices, of which the same holds.
/// </summary>
internal sealed class LiftedModel
{
    // A row is nearly certain if its deviation is below this share of the gap, times its size. The few deviations of
    // needless room that it then gets cost a small part of the gap.
    private const double NegligibleShare = 0.01;

    // Whatever the gap, the solvers cannot work in a smaller unit than the first, and need no help above the second.
    private static readonly Limits Negligible = new(1e-7, 1e-5);

    private readonly List<(int Row, Limits Limits)> relaxations = [];

    public LiftedModel(ChanceModel model, GaussianQuantities quantities, CancellationToken cancellation)
    {
        Model = model;
        Targets = [.. model.Promises.Select(promise => Probit.Of(promise.Reliability))];
        Array.ForEach(model.Bounds, bounds => Region.AddVariable(bounds));
        Surplus = Region.AddVariable(Surpluses);
        Rows =
        [
            .. model.Promises.Select(promise => new StandardRows(
                promise with { Rows = [.. promise.Rows.Where(row => !row.HasRandomMatrix)] },
                quantities,
                plan: [],
                cancellation,
                Negligible.Clamp(NegligibleShare * model.Options.RelativeGap))),
        ];
        foreach (var row in model.Rows.Concat(Rows.SelectMany(rows => rows.Certain)))
        {
            Region.AddRow(row.Limits, row.Terms);
        }

        foreach (var (safe, necessary) in Rows.SelectMany(rows => rows.NearlyCertain))
        {
            relaxations.Add((Region.AddRow(safe.Limits, safe.Terms), necessary));
        }

        Positions = [.. Rows.Select(rows => rows.Positions.Select(AddPosition).ToArray())];
        CommonRowCount = Region.RowCount;
        foreach (var (k, rows) in Rows.Index())
        {
            foreach (var (position, (lower, upper)) in Positions[k].Zip(rows.Limits))
            {
                AddSide(lower + Targets[k], new Term(position, 1));
                AddSide(Targets[k] - upper, new Term(position, -1));
            }
        }

        Matrices = Array.ConvertAll(
            model.Promises, promise => promise.HasRandomMatrix ? new MatrixRows(promise, quantities, Region) : null);
        foreach (var (matrix, target) in Matrices.Zip(Targets))
        {
            matrix?.Sides.ForEach(side => AddSide(target, new Term(side.Margin, 1)));
        }
    }

    public ChanceModel Model { get; }

    public Polyhedron Region { get; } = new();

    /// <summary>The rows after these are the single limits, which have the surplus in them.</summary>
    public int CommonRowCount { get; }

    public int Surplus { get; }

    /// <summary>The surpluses worth looking for.</summary>
    public Limits Surpluses => Limits.AtMost(Probit.Most - Targets.Max());

    /// <summary>The probit of each promise.</summary>
    public double[] Targets { get; }

    /// <summary>For each promise, its rows without a random matrix.</summary>
    public StandardRows[] Rows { get; }

    /// <summary>The variable of each of those rows.</summary>
    public int[][] Positions { get; }

    /// <summary>For each promise, all its random rows if it has a random matrix.</summary>
    public MatrixRows?[] Matrices { get; }

    /// <summary>The region keeps nearly certain rows out of all risk. A bound may ask only these limits.</summary>
    public IReadOnlyList<(int Row, Limits Limits)> Relaxations => relaxations;

    public Term[] Objective(Goal goal) =>
        goal == Goal.Cost ? Model.Costs.Select((cost, j) => new Term(j, cost)).Merged() : [new Term(Surplus, -1)];

    /// <summary>The point of a plan, with a surplus of 0.</summary>
    public double[] Lift(double[] plan, CancellationToken cancellation)
    {
        double[] point = [.. plan, 0, .. Rows.SelectMany(rows => rows.PositionOf(plan))];
        Array.Resize(ref point, Region.VariableCount);
        Array.ForEach(Matrices, matrix => matrix?.SetMargins(point, cancellation));
        return point;
    }

    public double[] PositionIn(double[] point, int promise) => Array.ConvertAll(Positions[promise], j => point[j]);

    /// <summary>A master with the variables and the first rows of <see cref="Region"/>.</summary>
    public LinearMaster NewMaster(int rowCount, bool hasIntegers = false)
    {
        var master = new LinearMaster(hasIntegers);
        for (var j = 0; j < Region.VariableCount; j++)
        {
            master.AddVariable(Region.Variables[j], j < Surplus && Model.Study.Variables[j].Binary);
        }

        for (var row = 0; row < rowCount; row++)
        {
            master.AddRow(Region.Rows[row], Region.Terms(row));
        }

        return master;
    }

    private int AddPosition(Affine position)
    {
        var variable = Region.AddVariable(Limits.None);
        Region.AddRow(Limits.Exactly(position.Constant), [new(variable, 1), .. position.Terms.Times(-1)]);
        return variable;
    }

    private void AddSide(double least, Term position)
    {
        if (double.IsFinite(least))
        {
            Region.AddRow(Limits.AtLeast(least), position, new(Surplus, -1));
        }
    }
}
