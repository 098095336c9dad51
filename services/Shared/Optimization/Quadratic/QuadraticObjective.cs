using System.Numerics.Tensors;

namespace EnergyMesh.Optimization;

/// <summary>
/// cᵀx + ½xᵀHx, where H = diag(d) + Σuuᵀ - Σvvᵀ. The diagonal must not be negative, and H must be positive
/// semidefinite. A vector u or v may be shorter than x, and is then zero in the remaining variables.
/// </summary>
public sealed class QuadraticObjective(int variableCount)
{
    /// <summary>c.</summary>
    public double[] Cost { get; } = new double[variableCount];

    /// <summary>d.</summary>
    public double[] Diagonal { get; } = new double[variableCount];

    /// <summary>The vectors u.</summary>
    public List<double[]> Added { get; } = [];

    /// <summary>The vectors v.</summary>
    public List<double[]> Subtracted { get; } = [];

    /// <summary>Computes Hx, or its leading part if <paramref name="x"/> holds only the leading variables.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> product)
    {
        TensorPrimitives.Multiply(Diagonal.AsSpan(0, x.Length), x, product);
        AddTerms(Added, 1, x, product);
        AddTerms(Subtracted, -1, x, product);
    }

    private static void AddTerms(List<double[]> vectors, int sign, ReadOnlySpan<double> x, Span<double> sum)
    {
        foreach (var vector in vectors)
        {
            var part = sum[..vector.Length];
            var weight = sign * TensorPrimitives.Dot<double>(vector, x[..vector.Length]);
            TensorPrimitives.MultiplyAdd(vector, weight, part, part);
        }
    }
}
