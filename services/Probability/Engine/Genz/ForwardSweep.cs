using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Genz's integrand f = Π p[i], at a block of points u of the unit cube.</summary>
/// <remarks>
/// For each variable in turn, with limits a and b:
/// <code>
/// m = Σ loading[j] y[j]       the part that the earlier variables explain
/// p = Φ(b - m) - Φ(a - m)     the chance of staying within the limits
/// y = Φ⁻¹(Φ(a - m) + u p)     a draw that does
/// </code>
/// </remarks>
internal static class ForwardSweep<T>
    where T : unmanaged, ILanes<T>
{
    public static int BlockSize => Block.Vectors * T.Count;

    /// <summary>Adds f to the tally, and leaves it in the workspace's weights in the tally's unit.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(Integrand<T> integrand, Lattice lattice, int block, Workspace<T> work, Tally tally)
    {
        var phase = Lattice.Phase(block * BlockSize);
        var variables = integrand.Variables;
        work.Weights.Fill(1);
        work.Exponents.Clear();
        for (var i = 0; i < variables.Length; i++)
        {
            var uniforms = work.Uniforms(i);
            var masses = work.Masses(i);
            var draws = work.Draws.Row(i);
            var (start, step) = lattice.Block(i, phase, BlockSize);
            Fold(start, step, uniforms);
            var means = integrand.Loadings.MultiplyRow(i, work.Draws, work.MeanPanel(i));

            var limits = variables[i].Limits;
            if (variables[i].IsNarrow)
            {
                DrawNarrow(limits, means, masses, draws);
            }
            else if (limits.HasLower)
            {
                DrawBetween(limits, means, uniforms, work.MassesBelow, masses, draws);
            }
            else
            {
                DrawBelow(limits.Upper, means, uniforms, masses, draws);
            }

            Multiply(masses, work.Weights, work.Exponents);
        }

        AddUp(work.Weights, work.Exponents, tally);
    }

    /// <summary>
    /// The tent map of the lattice points. It makes the integrand periodic, and pairs each u with 1 - u.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Fold(double start, double step, Span<T> uniforms)
    {
        // Staying this far inside (0, 1) keeps u p from rounding to an end, where y has no derivative.
        var margin = T.IsSingle ? 1.2e-7 : 1e-15;
        T origin = start;
        T stride = step * T.Count;
        var offset = T.Indices * step;
        foreach (ref var u in uniforms)
        {
            // The offset is exact. Its whole part goes first, so that it costs the origin no digits.
            var x = offset - T.Round(offset) + origin;
            u = T.MultiplyAdd(T.Abs(x - T.Round(x)), 2 - (4 * margin), margin);
            offset += stride;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void DrawBelow(double limit, Span<T> means, Span<T> uniforms, Span<T> masses, Span<T> draws)
    {
        T b = limit;
        for (var v = 0; v < Block.Vectors; v++)
        {
            masses[v] = b - means[v];
        }

        Normal<T>.Cdf(masses);
        for (var v = 0; v < Block.Vectors; v++)
        {
            draws[v] = uniforms[v] * masses[v];
        }

        Normal<T>.Quantile(draws);
    }

    /// <summary>An interval centred above m is mirrored, since Φ keeps its digits only in the lower tail.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void DrawBetween(
        Interval limits,
        Span<T> means,
        Span<T> uniforms,
        Span<T> below,
        Span<T> masses,
        Span<T> draws)
    {
        T a = limits.Lower;
        T b = limits.Upper;
        T centre = (limits.Lower + limits.Upper) / 2;
        for (var v = 0; v < Block.Vectors; v++)
        {
            var m = means[v];
            below[v] = T.IfLess(m, centre, m - b, a - m);
            masses[v] = T.IfLess(m, centre, m - a, b - m);
        }

        Normal<T>.Cdf(below);
        Normal<T>.Cdf(masses);
        for (var v = 0; v < Block.Vectors; v++)
        {
            var u = uniforms[v];
            masses[v] -= below[v];
            draws[v] = T.MultiplyAdd(T.IfLess(means[v], centre, 1 - u, u), masses[v], below[v]);
        }

        Normal<T>.Quantile(draws);
        for (var v = 0; v < Block.Vectors; v++)
        {
            draws[v] = T.IfLess(means[v], centre, -draws[v], draws[v]);
        }
    }

    /// <summary>The midpoint rule.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void DrawNarrow(Interval limits, Span<T> means, Span<T> masses, Span<T> draws)
    {
        T centre = (limits.Lower + limits.Upper) / 2;
        for (var v = 0; v < Block.Vectors; v++)
        {
            // The density is 0 long before the clamp, which only keeps later means finite.
            draws[v] = T.Max(T.Min(centre - means[v], 40), -40);
            masses[v] = Normal<T>.Density(draws[v]) * limits.Width;
        }
    }

    /// <summary>f ← f p. Single precision is never used where this product could underflow.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Multiply(Span<T> masses, Span<T> weights, Span<T> exponents)
    {
        for (var v = 0; v < Block.Vectors; v++)
        {
            var p = masses[v];
            var weight = weights[v] * T.Max(p, Normal<T>.LeastProbability);
            if (!T.IsSingle)
            {
                var exponent = Binary<T>.Exponent(weight);
                weight *= Binary<T>.PowerOfTwo(-exponent);
                exponents[v] += T.IfLess(p, Normal<T>.LeastProbability, double.NegativeInfinity, exponent);
            }

            weights[v] = weight;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddUp(Span<T> weights, Span<T> exponents, Tally tally)
    {
        var largest = exponents[0];
        foreach (var exponent in exponents)
        {
            largest = T.Max(largest, exponent);
        }

        for (var lane = 0; lane < T.Count; lane++)
        {
            tally.RaiseExponent(T.Lane(largest, lane));
        }

        T unit = tally.Exponent;
        T sum = 0;
        for (var v = 0; v < Block.Vectors; v++)
        {
            var exponent = exponents[v];
            weights[v] = T.IfLess(double.NegativeInfinity, exponent, weights[v] * Binary<T>.Exp2(exponent - unit), 0);
            sum += weights[v];
        }

        tally.Sum += T.Sum(sum);
    }
}
