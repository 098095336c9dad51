using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A lattice suits periodic integrands. These turn one coordinate of its points into uniforms u.</summary>
internal static class Periodisation<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The tent map costs no variance, and pairs each u with 1 - u.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Tent((double Start, double Step) line, Span<T> uniforms)
    {
        // Staying this far inside (0, 1) keeps u p from rounding to an end, where y has no derivative.
        var margin = T.IsSingle ? 1.2e-7 : 1e-15;
        T origin = line.Start;
        T stride = line.Step * T.Count;
        var offset = T.Indices * line.Step;
        foreach (ref var u in uniforms)
        {
            // The offset is exact. Its whole part goes first, so that it costs the origin no digits.
            var x = offset - T.Round(offset) + origin;
            u = T.MultiplyAdd(T.Abs(x - T.Round(x)), 2 - (4 * margin), margin);
            offset += stride;
        }
    }

    /// <summary>
    /// Korobov's u = x³ (10 - 15 x + 6 x²), with du/dx as a weight. It smooths away the steep ends of Φ⁻¹, for a much
    /// faster convergence, but multiplies the variance by 10/7 for each coordinate. It needs double precision.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Quintic((double Start, double Step) line, Span<T> uniforms, Span<T> weights)
    {
        T stride = line.Step * T.Count;
        var offset = T.Indices * line.Step;
        for (var v = 0; v < Block.Vectors; v++)
        {
            var point = offset - T.Round(offset) + line.Start;
            var signed = point - T.Round(point);
            var x = T.Max(T.Abs(signed), 1e-5);
            var end = x * x * x * T.MultiplyAdd(x, T.MultiplyAdd(x, 6, -15), 10);
            uniforms[v] = T.IfLess(signed, 0, 1 - end, end);
            weights[v] *= x * x * (1 - x) * (1 - x) * 30;
            offset += stride;
        }
    }
}
