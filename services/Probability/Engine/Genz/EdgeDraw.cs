using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>
/// Draws a variable at an exponential depth d from one end of its interval. That needs no Φ, so it serves however
/// far out or narrow the interval is. It runs in double precision only.
/// </summary>
/// <remarks>
/// With the rate λ and the width w:
/// <code>
/// c = 1 - exp(-λ w),  q = 1 - u c,  d = -log(q) / λ
/// y = upper - d, or lower + d
/// p = φ(y) c / (λ q)
/// </code>
/// With a bar for the derivative of f, that end has ȳ - f y, and w̄ = (1 - c) (f λ / c ∓ (ȳ - f y) u) / q.
/// </remarks>
internal static class EdgeDraw<T>
    where T : unmanaged, ILanes<T>
{
    private const double Log2E = 1.4426950408889634;
    private const double PeakDensity = 0.3989422804014327;

    /// <summary>Below this, three terms of a series keep the digits that exp and log would lose.</summary>
    private const double SeriesEnd = 1e-4;

    /// <summary>The density is 0 long before this, which only keeps later sums finite.</summary>
    private const double FarthestDraw = 1e15;

    /// <summary>The sign of the rate is as in <see cref="Tilt.Rates"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Forward(double rate, in Stage<T> stage, Workspace<T> work)
    {
        var ends = rate > 0 ? stage.Uppers : stage.Lowers;
        var exponents = work.Exponents;
        T lambda = Math.Abs(rate), step = -1 / rate;
        for (var v = 0; v < Block.Vectors; v++)
        {
            var c = Share(lambda * stage.Widths[v]);
            var x = stage.Uniforms[v] * c;
            var series = x * T.MultiplyAdd(x, T.MultiplyAdd(x, 1.0 / 3, 0.5), 1);
            var depth = T.IfLess(x, SeriesEnd, series, Binary<T>.Log2(1 - x) * (-1 / Log2E));
            var y = T.Max(T.Min(T.MultiplyAdd(depth, step, ends[v]), FarthestDraw), -FarthestDraw);
            stage.Draws[v] = y;
            stage.Masses[v] = c * PeakDensity / (lambda * (1 - x));
            exponents[v] = T.MultiplyAdd(y * y, -Log2E / 2, exponents[v]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Reverse(double rate, in Stage<T> stage, Span<T> drawAdjoints, Workspace<T> work)
    {
        var weights = work.Weights;
        var near = rate > 0 ? work.UpperAdjoints : work.LowerAdjoints;
        var far = rate > 0 ? work.LowerAdjoints : work.UpperAdjoints;
        T lambda = Math.Abs(rate), direction = -Math.Sign(rate);
        for (var v = 0; v < Block.Vectors; v++)
        {
            var c = Share(lambda * stage.Widths[v]);
            var u = stage.Uniforms[v];
            near[v] = drawAdjoints[v] - (weights[v] * stage.Draws[v]);
            far[v] = 0;
            var byMass = weights[v] / T.Max(c / lambda, Normal<T>.LeastProbability);
            work.WidthAdjoints[v] = (1 - c) / (1 - (u * c)) * T.MultiplyAdd(near[v] * direction, u, byMass);
        }
    }

    /// <summary>1 - exp(-x), and 0 for an empty interval.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Share(T x)
    {
        x = T.Min(T.Max(x, 0), 100);
        var series = x * T.MultiplyAdd(x, T.MultiplyAdd(x, 1.0 / 6, -0.5), 1);
        return T.IfLess(x, SeriesEnd, series, 1 - Binary<T>.Exp2(x * -Log2E));
    }
}
