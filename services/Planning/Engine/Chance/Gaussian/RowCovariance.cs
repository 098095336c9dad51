using System.Numerics.Tensors;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The second moments of some rows under one plan. Row i is w[i]ᵀξ plus a constant, and Σ is Cov ξ.</summary>
internal sealed class RowCovariance
{
    // The share that rounding leaves of a variance whose terms cancel.
    private const double Rounding = 1e-13;

    private readonly Affine[] weights;

    /// <param name="weights">For each row, w[i] as terms in the quantities.</param>
    /// <param name="quantities">Their distribution.</param>
    /// <param name="cancellation">Ends the work.</param>
    public RowCovariance(IEnumerable<Term[]> weights, GaussianQuantities quantities, CancellationToken cancellation)
    {
        this.weights = [.. weights.Select(terms => new Affine(0, terms))];
        WithQuantities = Array.ConvertAll(this.weights, _ => new double[quantities.Mean.Length]);
        Deviations = new double[this.weights.Length];
        foreach (var (i, row) in this.weights.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var uncancelled = 0.0;
            foreach (var (quantity, weight) in row.Terms)
            {
                var covariances = WithQuantities[i];
                TensorPrimitives.MultiplyAdd(quantities.Covariance[quantity], weight, covariances, covariances);
                uncancelled += weight * weight * quantities.Between(quantity, quantity);
            }

            var variance = Between(i, i);
            Deviations[i] = variance > Rounding * uncancelled ? Math.Sqrt(variance) : 0;
        }
    }

    /// <summary>Σ w[i]: each row's covariance with each quantity.</summary>
    public double[][] WithQuantities { get; }

    public double[] Deviations { get; }

    public double Between(int first, int second) => weights[first].At(WithQuantities[second]);

    /// <summary>A row without variance counts as independent of the others.</summary>
    public double Correlation(int first, int second) => Deviations[first] > 0 && Deviations[second] > 0
        ? Math.Clamp(Between(first, second) / Deviations[first] / Deviations[second], -1, 1)
        : 0;
}
