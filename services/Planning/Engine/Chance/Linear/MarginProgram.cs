using System.Numerics.Tensors;
using EnergyMesh.Contracts;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The model with each random row's mean some deviations inside its limits. With a random matrix that is a cone,
/// t ≥ ‖z‖. It is split into r[j] ≥ z[j]² / t and t ≥ Σ r[j], whose tangents close in on it in a few rounds (Vielma
/// et al. 2017). The tangents hold for any number of deviations, so later solves keep them.
/// </summary>
internal sealed class MarginProgram : IDisposable
{
    /// <summary>A solution may miss the margin of a random matrix by this many deviations.</summary>
    public const double Tolerance = 2e-5;

    private const int MaxRounds = 200;

    private readonly List<Side> sides = [];

    /// <param name="model">The model.</param>
    /// <param name="mean">The mean of each quantity.</param>
    /// <param name="covariance">The covariance of two quantities, or what stands in for it.</param>
    /// <param name="cancellation">Ends the work.</param>
    public MarginProgram(
        ChanceModel model,
        IReadOnlyList<double> mean,
        Func<int, int, double> covariance,
        CancellationToken cancellation)
    {
        Master = new LinearMaster(model);
        foreach (var (k, promise) in model.Promises.Index())
        {
            foreach (var row in promise.Rows)
            {
                cancellation.ThrowIfCancellationRequested();
                var (expected, spread) = (row.In(mean), new RowSpread(Master, row, covariance, cancellation));
                var (lower, upper) = row.Limits.From(expected.Constant);
                AddSide(k, lower, expected.Terms, spread);
                AddSide(k, -upper, expected.Terms.Times(-1), spread);
            }
        }
    }

    public LinearMaster Master { get; }

    /// <summary>A plan that keeps the margins in full.</summary>
    /// <param name="deviations">The margin for each promise, by its index. A random matrix gets at least 0.</param>
    /// <param name="effort">The time limit.</param>
    public MasterSolution Restrict(Func<int, double> deviations, Effort effort) => Solve(
        side => side.Spread.Varies ? Math.Max(0, deviations(side.Promise)) + (2 * Tolerance) : deviations(side.Promise),
        effort);

    /// <summary>A bound for the plans that keep the margins. A negative one of a random matrix is left out.</summary>
    public MasterSolution Relax(Func<int, double> deviations, Effort effort) =>
        Solve(side => deviations(side.Promise), effort);

    public void Dispose() => Master.Dispose();

    private void AddSide(int promise, double limit, Term[] terms, RowSpread spread)
    {
        if (double.IsFinite(limit))
        {
            sides.Add(new Side(promise, Master.AddRow(Limits.None, terms), new Affine(-limit, terms), spread));
        }
    }

    private MasterSolution Solve(Func<Side, double> deviations, Effort effort)
    {
        sides.ForEach(side => SetMargin(side, deviations(side)));
        var cones = sides.FindAll(side => side.Spread.Varies && deviations(side) > 0);
        double[] last = [];
        for (var round = 0; round < MaxRounds; round++)
        {
            effort.Step();
            var solution = Master.Solve(effort);
            if ((solution.Point ?? solution.Ray) is not { } point)
            {
                return solution;
            }

            var missed = cones.Where(side => solution.Ray is null
                ? side.Room.At(point) < (deviations(side) - Tolerance) * side.Spread.At(point)
                : side.Spread.IsUnderrated(point)).Select(side => side.Spread).Distinct().ToList();

            // A point that new tangents have not moved is within the solver's own tolerance.
            if (missed.Count == 0 || (last.Length > 0 && TensorPrimitives.Distance<double>(point, last) < 1e-12))
            {
                return solution;
            }

            if (solution.Status == MasterStatus.LimitReached)
            {
                return new MasterSolution(MasterStatus.LimitReached, Bound: solution.Bound);
            }

            missed.ForEach(spread => spread.CutAt(point));
            last = point;
        }

        throw new SolverException($"The margins of the random rows did not settle in {MaxRounds} rounds.");
    }

    private void SetMargin(Side side, double deviations)
    {
        if (side.Spread.Varies)
        {
            Master.SetCoefficient(side.Row, side.Spread.Variable, -deviations * side.Spread.Unit);
            Master.SetRowLimits(side.Row, deviations < 0 ? Limits.None : Limits.AtLeast(-side.Room.Constant));
        }
        else
        {
            Master.SetRowLimits(side.Row, Limits.AtLeast((deviations * side.Spread.Unit) - side.Room.Constant));
        }
    }

    /// <summary>One limit of a row. Its room is the distance of the row's mean from it.</summary>
    private sealed record Side(int Promise, int Row, Affine Room, RowSpread Spread);
}
