namespace EnergyMesh.Probability.Engine.Vectors;

/// <summary>The standard normal distribution, without branches and with full relative accuracy near 0.</summary>
/// <remarks>
/// Φ and Φ⁻¹ take spans: a short loop over independent vectors lets the processor overlap their long chains of
/// dependent operations.
/// </remarks>
internal static class Normal<T>
    where T : unmanaged, ILanes<T>
{
    private const double HalfLog2E = 0.7213475204444817;
    private const double PeakDensity = 0.3989422804014327;

    /// <summary>Φ levels off just below this, so a smaller probability cannot be told from 0.</summary>
    public static double LeastProbability
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? 2e-33 : 1e-299;
    }

    private static double FarthestPoint
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? 12 : 37;
    }

    /// <summary>φ(x).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Density(T x) => Binary<T>.Exp2(x * x * -HalfLog2E) * PeakDensity;

    /// <summary>Φ(x).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Cdf(T x)
    {
        var distance = T.Min(T.Abs(x), FarthestPoint);
        var ratio = T.IsSingle ? SingleFits<T>.TailRatio(distance) : DoubleFits<T>.TailRatio(distance);
        var tail = ratio * Binary<T>.Exp2(distance * distance * -HalfLog2E);
        return T.IfLess(x, 0, tail, 1 - tail);
    }

    /// <summary>Replaces each x by Φ(x).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Cdf(Span<T> values)
    {
        foreach (ref var value in values)
        {
            value = Cdf(value);
        }
    }

    /// <summary>Replaces each p by Φ⁻¹(p), which stays finite at 0 and 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Quantile(Span<T> values)
    {
        // First w = -log₂(2 min(p, 1 - p)), with the sign of the answer. Then |Φ⁻¹(p)| = w R(√(w + 1)).
        foreach (ref var value in values)
        {
            var p = value;
            var tail = T.Max(T.Min(p, 1 - p), LeastProbability / 100);
            var logarithm = Binary<T>.Log2(tail + tail);
            value = T.IfLess(p, 0.5, logarithm, -logarithm);
        }

        foreach (ref var value in values)
        {
            var root = T.Sqrt(T.Abs(value) + 1);
            value *= T.IsSingle ? SingleFits<T>.QuantileRatio(root) : DoubleFits<T>.QuantileRatio(root);
        }
    }
}
