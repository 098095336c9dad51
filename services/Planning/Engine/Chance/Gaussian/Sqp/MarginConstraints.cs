using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The constraints room(x) - z σ(x) ≥ 0 of a promise's <see cref="MatrixRows"/>, each in units of its row's deviation
/// at the start.
/// </summary>
internal sealed class MarginConstraints
{
    // A row may be all but certain at the start and not at the end. Its unit is at least this share of its size.
    private const double LeastUnit = 1e-4;

    // A variable's unit moves its rows by their reach: a deviation, but at least this share of their size, so that
    // few steps cross its range.
    private const double LeastReach = 0.1;

    private readonly MatrixRows rows;
    private readonly double[] units;
    private readonly double[] reaches;
    private readonly double[][] coefficientVariances;

    public MarginConstraints(MatrixRows rows, double[] start, CancellationToken cancellation)
    {
        this.rows = rows;
        var deviations = rows.CovarianceAt(start, cancellation).Deviations;
        units = [.. rows.Rows.Zip(deviations, (row, deviation) => Math.Max(deviation, LeastUnit * row.Size))];
        reaches = [.. rows.Rows.Zip(deviations, (row, deviation) => Math.Max(deviation, LeastReach * row.Size))];
        coefficientVariances =
            [.. rows.Factors.Select((factors, i) => Array.ConvertAll(factors, j => rows.CoefficientVariance(i, j)))];
        Variables = [.. rows.Sides.Select(side => rows.Rows[side.Row].Variables().Append(side.Margin).ToArray())];
    }

    /// <summary>The lifted variables of each constraint.</summary>
    public int[][] Variables { get; }

    public IEnumerable<int> Margins => rows.Sides.Select(side => side.Margin);

    /// <summary>For each variable and each of its rows, by how many reaches a change of 1 moves that row.</summary>
    public IEnumerable<Term> Steepness => rows.Sides.SelectMany(side => side.Room.Terms
        .Select(term => term with { Coefficient = Math.Abs(term.Coefficient) })
        .Concat(rows.Factors[side.Row].Zip(coefficientVariances[side.Row].Select(Math.Sqrt), (j, d) => new Term(j, d)))
        .Times(1 / reaches[side.Row]));

    /// <returns>Each constraint's value, and its derivatives in its <see cref="Variables"/>.</returns>
    public IEnumerable<(double Value, double[] Slopes)> At(double[] point, CancellationToken cancellation)
    {
        var covariance = rows.CovarianceAt(point, cancellation);
        var deviations = rows.SmoothDeviations(covariance);
        return rows.Sides.Zip(Variables, (side, variables) =>
        {
            var margin = point[side.Margin];
            var deviation = deviations[side.Row];
            var held = rows.InPlan(side.Row, q => -margin * covariance.WithQuantities[side.Row][q] / deviation);
            var slopes = side.Room.Terms.Concat(held).Append(new Term(side.Margin, -deviation));
            var unit = units[side.Row];
            return ((side.Room.At(point) - (margin * deviation)) / unit, slopes.Times(1 / unit).Over(variables));
        });
    }

    /// <summary>The Lagrangian's curvature in the variables, from ∂²σ/∂x² ≤ Var(the coefficient of x) / σ.</summary>
    public IEnumerable<Term> Curvature(double[] point, double[] multipliers)
    {
        var deviations = rows.CovarianceAt(point, CancellationToken.None).Deviations;
        return rows.Sides.Zip(multipliers).SelectMany(pair =>
        {
            // Before the first step there are no multipliers. A reach of a row then costs about 1.
            var (row, margin) = (pair.First.Row, Math.Max(1, point[pair.First.Margin]));
            var price = Math.Max(pair.Second / units[row], 0.1 / reaches[row]);
            var bend = price * margin / Math.Max(deviations[row], LeastUnit * rows.Rows[row].Size);
            return rows.Factors[row].Zip(coefficientVariances[row], (j, variance) => new Term(j, bend * variance));
        });
    }
}
