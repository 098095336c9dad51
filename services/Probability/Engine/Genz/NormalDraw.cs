using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Draws a variable from the normal distribution with the mean μ, truncated to its interval.</summary>
/// <remarks>
/// <code>
/// p = Φ(upper) - Φ(lower)        the chance of staying within the limits
/// e = Φ⁻¹(Φ(lower) + u p)        a draw that does
/// y = μ + e                      with the further factor exp(-μ e - μ²/2)
/// </code>
/// With a bar for the derivative of f, and ē = ȳ - μ f:
/// <code>
/// upper̄ = φ(upper) (ē u / φ(e) + f / p)
/// lower̄ = φ(lower) (ē (1 - u) / φ(e) - f / p)
/// </code>
/// </remarks>
internal static class NormalDraw<T>
    where T : unmanaged, ILanes<T>
{
    private const double Log2E = 1.4426950408889634;

    [MethodImpl(AggressiveOptimization)]
    public static void Forward(bool hasLower, double shift, in Stage<T> stage, Workspace<T> work)
    {
        if (hasLower)
        {
            Between(stage, work.MassesBelow);
        }
        else
        {
            Below(stage.Uppers, stage.Uniforms, stage.Masses, stage.Draws);
        }

        if (shift != 0)
        {
            var exponents = work.Exponents;
            T mean = shift, half = shift / 2, slope = -shift * Log2E;
            for (var v = 0; v < Block.Vectors; v++)
            {
                exponents[v] = T.MultiplyAdd(stage.Draws[v] + half, slope, exponents[v]);
                stage.Draws[v] += mean;
            }
        }
    }

    /// <summary>Writes the derivative in the upper end of the interval (side +1), or in the lower (side -1).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Reverse(double side, double shift, in Stage<T> stage, Span<T> drawAdjoints, Workspace<T> work)
    {
        var weights = work.Weights;
        var ends = side > 0 ? stage.Uppers : stage.Lowers;
        var adjoints = side > 0 ? work.UpperAdjoints : work.LowerAdjoints;
        T sign = side, shareAtZero = (1 - side) / 2, mean = shift;
        for (var v = 0; v < Block.Vectors; v++)
        {
            // Each small number is divided by another before it is used, so that nothing overflows in a far tail.
            var density = Normal<T>.Density(ends[v]);
            var byMass = density / T.Max(stage.Masses[v], Normal<T>.LeastProbability) * sign;
            var share = T.MultiplyAdd(sign, stage.Uniforms[v], shareAtZero);
            var byDraw = density / Normal<T>.Density(stage.Draws[v] - mean) * share;
            adjoints[v] = T.MultiplyAdd(byDraw, drawAdjoints[v] - (mean * weights[v]), byMass * weights[v]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Below(Span<T> uppers, Span<T> uniforms, Span<T> masses, Span<T> draws)
    {
        for (var v = 0; v < Block.Vectors; v++)
        {
            var mass = Normal<T>.Cdf(uppers[v]);
            masses[v] = mass;
            draws[v] = uniforms[v] * mass;
        }

        Normal<T>.Quantile(draws);
    }

    /// <summary>An interval centred above 0 is mirrored, since Φ keeps its digits only in the lower tail.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Between(in Stage<T> stage, Span<T> below)
    {
        for (var v = 0; v < Block.Vectors; v++)
        {
            below[v] = T.Min(stage.Lowers[v], -stage.Uppers[v]);
            stage.Masses[v] = T.Min(stage.Uppers[v], -stage.Lowers[v]);
        }

        Normal<T>.Cdf(below);
        Normal<T>.Cdf(stage.Masses);
        for (var v = 0; v < Block.Vectors; v++)
        {
            var u = stage.Uniforms[v];
            stage.Masses[v] -= below[v];
            var share = T.IfLess(-stage.Uppers[v], stage.Lowers[v], 1 - u, u);
            stage.Draws[v] = T.MultiplyAdd(share, stage.Masses[v], below[v]);
        }

        Normal<T>.Quantile(stage.Draws);
        for (var v = 0; v < Block.Vectors; v++)
        {
            stage.Draws[v] = T.IfLess(-stage.Uppers[v], stage.Lowers[v], -stage.Draws[v], stage.Draws[v]);
        }
    }
}
