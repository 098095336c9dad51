using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>One limit of a row in a promise with a random matrix.</summary>
/// <param name="Row">The row's index among the random ones.</param>
/// <param name="IsLower">Whether it is the lower limit.</param>
/// <param name="Room">The distance of the row's mean from the limit.</param>
/// <param name="Margin">The variable that is at most this distance in deviations.</param>
internal sealed record MatrixSide(int Row, bool IsLower, Affine Room, int Margin);

/// <summary>
/// The random rows of a promise with a random matrix. Each limit gets a variable for its <em>margin</em> z, with
/// room(x) ≥ z σ(x). The probability then depends on the plan only through the margins and the rows' correlations.
/// </summary>
internal sealed class MatrixRows
{
    /// <summary>The least sum of a row's two margins. The Probability service differentiates a tenth of it.</summary>
    public const double LeastWidth = 1e-5;

    // σ has a kink at 0. Adding the square of this share of the row's size to the variance rounds it off.
    private const double Smoothing = 1e-6;

    private readonly GaussianQuantities quantities;
    private readonly (int Quantity, Affine Weight)[][] weights;

    /// <summary>Adds the margins to a region.</summary>
    public MatrixRows(Promise promise, GaussianQuantities quantities, Polyhedron region)
    {
        this.quantities = quantities;
        Rows = [.. promise.Rows.Where(row => row.RandomTerms.Length > 0)];
        weights = Array.ConvertAll(Rows, row => row.Weights());
        Factors = Array.ConvertAll(Rows, row =>
            row.RandomTerms.Select(term => term.Variable).OfType<int>().Distinct().ToArray());
        foreach (var (i, row) in Rows.Index())
        {
            foreach (var (s, room) in row.Rooms(quantities.Mean).Index())
            {
                var isLower = s == 0 && double.IsFinite(row.Limits.Lower);
                Sides.Add(new MatrixSide(i, isLower, room, region.AddVariable(Limits.AtMost(Probit.Riskless))));
            }

            if (row.SideCount == 2)
            {
                region.AddRow(Limits.AtLeast(LeastWidth), new Term(Sides[^2].Margin, 1), new Term(Sides[^1].Margin, 1));
            }
        }
    }

    public ChanceRow[] Rows { get; }

    public List<MatrixSide> Sides { get; } = [];

    /// <summary>For each row, the variables that multiply a quantity in it.</summary>
    public int[][] Factors { get; }

    public RowCovariance CovarianceAt(double[] plan, CancellationToken cancellation) => new(
        weights.Select(row => Array.ConvertAll(row, part => new Term(part.Quantity, part.Weight.At(plan)))),
        quantities,
        cancellation);

    /// <summary>Each row's deviation, rounded off so that it is positive and smooth.</summary>
    public double[] SmoothDeviations(RowCovariance covariance) =>
        [.. Rows.Zip(covariance.Deviations, (row, deviation) => double.Hypot(deviation, Smoothing * row.Size))];

    /// <summary>The chain rule, from derivatives in a row's weights of the quantities to those in the plan.</summary>
    public IEnumerable<Term> InPlan(int row, Func<int, double> perWeight) =>
        weights[row].Where(part => part.Weight.Terms.Length > 0)
            .SelectMany(part => part.Weight.Terms.Times(perWeight(part.Quantity)));

    /// <summary>The variance of a variable's coefficient in a row.</summary>
    public double CoefficientVariance(int row, int variable)
    {
        var terms = Array.FindAll(Rows[row].RandomTerms, term => term.Variable == variable);
        var variance = terms.Sum(a =>
            a.Coefficient * terms.Sum(b => b.Coefficient * quantities.Between(a.Quantity, b.Quantity)));
        return Math.Max(0, variance);
    }

    /// <summary>Sets the margins of a lifted point to those of its plan.</summary>
    public void SetMargins(double[] point, CancellationToken cancellation)
    {
        var covariance = CovarianceAt(point, cancellation);
        var smooth = SmoothDeviations(covariance);
        foreach (var side in Sides)
        {
            // A row with less deviation than the smoothing adds would seem to fail half the time, though it is safe.
            var room = side.Room.At(point);
            var deviation = covariance.Deviations[side.Row];
            var margin = deviation == 0 && room > -Rows[side.Row].Resolution ? Probit.Riskless
                : room > 0 ? room / deviation
                : room / smooth[side.Row];
            point[side.Margin] = Math.Min(Probit.Riskless, margin);
        }
    }
}
