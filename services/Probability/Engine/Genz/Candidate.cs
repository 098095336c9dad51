using System.Numerics;
using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A component that is not yet integrated, with its row of the Cholesky factor so far.</summary>
/// <remarks>
/// Its variance is wᵀ C w, where w takes away its regression on the pivots, so the rounding of C can move it by
/// about |w|² units in the last place. Four random probes go through the same elimination, and measure |w|².
/// </remarks>
internal sealed class Candidate(int component, Interval limits, AlignedBuffer<double> factors, int start)
{
    /// <summary>The variance that rounding alone can leave, for each unit of the probes' squares.</summary>
    private const double Rounding = 2e-14;

    private double mean;
    private Vector4 probes = new([.. Enumerable.Range(0, 4).Select(index => Probe(component, index))]);

    public int Component => component;

    public Interval Limits => limits;

    public double Variance { get; private set; } = 1;

    /// <summary>Whether the variables so far leave it no variance of its own.</summary>
    public bool IsDetermined => Variance <= Rounding * (4 + probes.LengthSquared());

    /// <summary>The limits in conditional standard deviations from the conditional mean.</summary>
    public Interval Conditional => limits.Minus(mean).Times(1 / Math.Sqrt(Variance));

    public ReadOnlySpan<double> Factor(int length) => factors.Span.Slice(start, length);

    [MethodImpl(AggressiveInlining)]
    public void Condition(int column, double loading, double value, Candidate pivot, double pivotScale)
    {
        factors.Span[start + column] = loading;
        mean += loading * value;
        Variance -= loading * loading;
        probes -= (float)(loading * pivotScale) * pivot.probes;
    }

    public Constraint ToConstraint(int column, double scale)
    {
        var loadings = new double[column];
        Dense.AddScaled(Factor(column), scale, loadings);
        return new Constraint(component, scale, limits.Times(scale), loadings);
    }

    private static float Probe(int component, int index) => (int)SplitMix.At((ulong)component, index) * 8e-10f;
}
