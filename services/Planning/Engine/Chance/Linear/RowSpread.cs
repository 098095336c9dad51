using EnergyMesh.Contracts;
using EnergyMesh.Optimization;
using EnergyMesh.Processes;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A row's standard deviation: a constant, or the cone of <see cref="MarginProgram"/> in its master.</summary>
internal sealed class RowSpread
{
    private readonly OuterApproximation master;
    private readonly (int Z, int R)[] parts = [];

    public RowSpread(
        OuterApproximation master, ChanceRow row, Func<int, int, double> covariance, CancellationToken cancellation)
    {
        this.master = master;
        if (!row.HasRandomMatrix)
        {
            Unit = row.Deviation(covariance);
            return;
        }

        var weights = row.Weights();
        var loadings =
            CovarianceRoot.Pivoted(
                weights.Length, (a, b) => covariance(weights[a].Quantity, weights[b].Quantity), cancellation)
            ?? throw new SolverException("The covariance of a row's quantities is too near to indefinite.");
        var factors = Enumerable.Range(0, CovarianceRoot.Rank(loadings)).Select(j =>
        {
            var loaded = weights.Zip(loadings).Where(pair => j < pair.Second.Length && pair.Second[j] != 0).ToList();
            return new Affine(
                loaded.Sum(pair => pair.First.Weight.Constant * pair.Second[j]),
                loaded.SelectMany(pair => pair.First.Weight.Terms.Times(pair.Second[j])).Merged());
        }).ToList();
        var sizes = factors.SelectMany(z => z.Terms.Select(term => term.Coefficient).Append(z.Constant));
        Unit = sizes.Select(Math.Abs).DefaultIfEmpty().Max();
        if (Unit > 0)
        {
            // The solver's tolerance is absolute, so the cone is counted in a small unit.
            Unit /= 100;
            Variable = master.AddVariable(Limits.AtLeast(0));
            parts = [.. factors.Select(AddPart)];
            master.AddRow(Limits.AtLeast(0), [new(Variable, 1), .. parts.Select(part => new Term(part.R, -1))]);
        }
    }

    public bool Varies => parts.Length > 0;

    /// <summary>The deviation if it is constant, and otherwise the unit of <see cref="Variable"/>.</summary>
    public double Unit { get; }

    /// <summary>The master's estimate of the deviation, t.</summary>
    public int Variable { get; }

    /// <summary>The true deviation at a point of the master.</summary>
    public double At(double[] point) => Unit * Norm(point);

    public bool IsUnderrated(double[] point) => Norm(point) > (1 + 1e-6) * point[Variable];

    public void CutAt(double[] point)
    {
        var norm = Norm(point);
        foreach (var part in parts.Where(part => point[part.Z] != 0))
        {
            var slope = point[part.Z] / norm;
            if (point[part.R] < (2 * slope * point[part.Z]) - (slope * slope * point[Variable]))
            {
                AddTangent(part, slope);
            }
        }
    }

    private double Norm(double[] point) => Math.Sqrt(parts.Sum(part => point[part.Z] * point[part.Z]));

    private (int Z, int R) AddPart(Affine factor)
    {
        var part = (Z: master.AddVariable(Limits.None), R: master.AddVariable(Limits.AtLeast(0)));
        master.AddRow(Limits.Exactly(factor.Constant / Unit), [new(part.Z, 1), .. factor.Terms.Times(-1 / Unit)]);
        foreach (var slope in (ReadOnlySpan<double>)[-1, -0.3, 0.3, 1])
        {
            AddTangent(part, slope);
        }

        return part;
    }

    // The tangent of z² / t where z / t is the slope.
    private void AddTangent((int Z, int R) part, double slope) =>
        master.AddRow(Limits.AtLeast(0), new(part.R, 1), new(part.Z, -2 * slope), new(Variable, slope * slope));
}
