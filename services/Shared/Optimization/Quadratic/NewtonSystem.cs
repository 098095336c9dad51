namespace EnergyMesh.Optimization;

/// <summary>
/// The matrix of an interior-point step, [H + Θ, Aᵀ; A, -1/Θ], where Θ is the barrier's weight on each variable and
/// each row. An equation has an infinite weight.
/// </summary>
internal sealed class NewtonSystem
{
    private const double LargestRegularization = 1e-3;
    private const double SmallestRegularization = 1e-9;
    private const double LargestEntry = 1e30;

    private readonly Polyhedron region;
    private readonly SparseLdl factor;
    private readonly LowRankUpdate update;
    private readonly double[] diagonal;
    private readonly double[] coefficients;
    private double[] curvature = [];

    // Keeps the matrix quasi-definite. It changes the steps slightly, but not the point that they lead to.
    private double regularization;

    public NewtonSystem(Polyhedron region, CancellationToken cancellation)
    {
        this.region = region;
        var edges = new List<(int, int)>();
        for (var row = 0; row < region.RowCount; row++)
        {
            foreach (var term in region.Terms(row))
            {
                edges.Add((term.Variable, region.VariableCount + row));
            }
        }

        diagonal = new double[region.VariableCount + region.RowCount];
        coefficients = new double[edges.Count];
        factor = new SparseLdl(diagonal.Length, region.VariableCount, [.. edges], cancellation);
        update = new LowRankUpdate(factor);
    }

    /// <summary>Takes H, and the region's present coefficients.</summary>
    public void Reset(QuadraticObjective objective)
    {
        curvature = objective.Diagonal;
        regularization = SmallestRegularization;
        update.Reset(objective.Added, objective.Subtracted);
        var terms = region.AllTerms;
        for (var k = 0; k < terms.Length; k++)
        {
            coefficients[k] = terms[k].Coefficient;
        }
    }

    public void Factor(ReadOnlySpan<double> weights)
    {
        while (!TryFactor(weights) && regularization < LargestRegularization)
        {
            regularization *= 10;
        }

        update.Factor();
    }

    public void Solve(Span<double> rightSide) => update.Solve(rightSide);

    // Without rounding no pivot is smaller than the regularisation.
    private bool TryFactor(ReadOnlySpan<double> weights)
    {
        for (var i = 0; i < diagonal.Length; i++)
        {
            diagonal[i] = i < curvature.Length
                ? double.MinNative(curvature[i] + weights[i], LargestEntry) + regularization
                : -double.MinNative(1 / weights[i], LargestEntry) - regularization;
        }

        return factor.Factor(diagonal, coefficients) > regularization / 2;
    }
}
