using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>The exact derivative of <see cref="ForwardSweep{T}"/> in every limit, by reverse accumulation.</summary>
/// <remarks>
/// For each variable from the last, with a bar for the derivative of f:
/// <code>
/// ȳ = Σ loading[k] m̄[k]                  over the later variables k
/// ā = φ(a - m) (ȳ (1 - u) / φ(y) - f / p)
/// b̄ = φ(b - m) (ȳ u / φ(y) + f / p)
/// m̄ = -ā - b̄
/// </code>
/// </remarks>
internal static class ReverseSweep<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Adds the derivatives to the tally, for the block that the forward sweep has just left.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(Variable[] variables, TriangularMatrix<T> reversedLoadings, Workspace<T> work, Tally tally)
    {
        for (var step = 0; step < variables.Length; step++)
        {
            var i = variables.Length - 1 - step;
            var limits = variables[i].Limits;
            var drawAdjoints = reversedLoadings.MultiplyRow(step, work.MeanAdjoints, work.DrawAdjoints);
            var meanAdjoints = work.MeanAdjoints.Row(step);
            if (variables[i].IsNarrow)
            {
                // The two limits move the midpoint equally, and the width in opposite ways.
                var byMidpoint = ThroughMidpoint(i, work, drawAdjoints, meanAdjoints);
                var byWidth = Total(work.Weights) / limits.Width;
                tally.Lower[i] += (byMidpoint / 2) - byWidth;
                tally.Upper[i] += (byMidpoint / 2) + byWidth;
                continue;
            }

            meanAdjoints.Clear();
            tally.Upper[i] += ThroughLimit(i, limits.Upper, +1, work, drawAdjoints, meanAdjoints);
            if (limits.HasLower)
            {
                tally.Lower[i] += ThroughLimit(i, limits.Lower, -1, work, drawAdjoints, meanAdjoints);
            }
        }
    }

    /// <summary>Returns the block's sum of b̄ (side +1) or ā (side -1), and takes each from m̄.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double ThroughLimit(
        int i,
        double limit,
        double side,
        Workspace<T> work,
        Span<T> drawAdjoints,
        Span<T> meanAdjoints)
    {
        var weights = work.Weights;
        var means = work.Means(i);
        var uniforms = work.Uniforms(i);
        var masses = work.Masses(i);
        var draws = work.Draws.Row(i);
        T edge = limit;
        T sign = side;
        T shareAtZero = (1 - side) / 2;
        T sum = 0;
        for (var v = 0; v < Block.Vectors; v++)
        {
            // Each small number is divided by another before it is used, so that nothing overflows in a far tail.
            var density = Normal<T>.Density(edge - means[v]);
            var byMass = density / T.Max(masses[v], Normal<T>.LeastProbability) * sign;
            var byDraw = density / Normal<T>.Density(draws[v]) * T.MultiplyAdd(sign, uniforms[v], shareAtZero);
            var adjoint = T.MultiplyAdd(byDraw, drawAdjoints[v], byMass * weights[v]);
            meanAdjoints[v] -= adjoint;
            sum += adjoint;
        }

        return T.Sum(sum);
    }

    /// <summary>With y = midpoint - m and p = φ(y) × width, the derivative in the midpoint is ȳ - f y.</summary>
    private static double ThroughMidpoint(int i, Workspace<T> work, Span<T> drawAdjoints, Span<T> meanAdjoints)
    {
        var weights = work.Weights;
        var draws = work.Draws.Row(i);
        for (var v = 0; v < Block.Vectors; v++)
        {
            meanAdjoints[v] = (weights[v] * draws[v]) - drawAdjoints[v];
        }

        return -Total(meanAdjoints);
    }

    private static double Total(Span<T> row)
    {
        T sum = 0;
        foreach (var vector in row)
        {
            sum += vector;
        }

        return T.Sum(sum);
    }
}
