using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Genz's integrand f = Π p[i], at a block of points u of the unit cube.</summary>
/// <remarks>
/// For each variable in turn, with the limits a and b of its constraints, the radius r and the shift μ:
/// <code>
/// m = Σ loading[j] y[j]                              the part that the earlier variables explain
/// lower = max(r a - m) - μ, upper = min(r b - m) - μ    what the constraints leave
/// </code>
/// <see cref="NormalDraw{T}"/> or <see cref="EdgeDraw{T}"/> then gives y and the factor p.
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
        var coordinate = 0;
        for (var v = 0; v < Block.Vectors; v++)
        {
            work.Weights[v] = 1;
            work.Radii[v] = 1;
            work.Exponents[v] = 0;
        }

        if (integrand.Radius is { } radius)
        {
            Periodisation<T>.Tent(lattice.Block(coordinate++, phase, BlockSize), work.Radii);
            radius.Draw(work.Radii, work.Exponents);
        }

        for (var i = 0; i < variables.Length; i++)
        {
            var stage = work.Stage(i);
            var line = lattice.Block(coordinate++, phase, BlockSize);
            if (i < integrand.SmoothedCount)
            {
                Periodisation<T>.Quintic(line, stage.Uniforms, work.Weights);
            }
            else
            {
                Periodisation<T>.Tent(line, stage.Uniforms);
            }

            Confine(integrand, i, work, stage);
            if (integrand.Rates[i] != 0)
            {
                EdgeDraw<T>.Forward(integrand.Rates[i], stage, work);
            }
            else
            {
                NormalDraw<T>.Forward(variables[i].HasLower, integrand.Shifts[i], stage, work);
            }

            Multiply(stage.Masses, work.Weights, work.Exponents);
        }

        AddUp(work.Weights, work.Exponents, tally);
    }

    /// <summary>Finds the interval of a variable.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Confine(Integrand<T> integrand, int i, Workspace<T> work, in Stage<T> stage)
    {
        var variable = integrand.Variables[i];
        var means = integrand.Loadings.MultiplyRow(variable.First, work.Draws, work.Panel);
        var radii = work.Radii;
        var limits = variable.Constraints[0].Limits;
        T a = limits.Lower, b = limits.Upper, width = limits.Width, shift = -integrand.Shifts[i];
        var uppers = stage.Uppers;
        for (var v = 0; v < Block.Vectors; v++)
        {
            uppers[v] = T.MultiplyAdd(b, radii[v], shift) - means[v];
        }

        if (variable.HasLower || variable.Constraints.Length > 1 || integrand.Rates[i] != 0)
        {
            for (var v = 0; v < Block.Vectors; v++)
            {
                stage.Lowers[v] = T.MultiplyAdd(a, radii[v], shift) - means[v];
                stage.Widths[v] = width * radii[v];
                stage.LowerSources[v] = 0;
                stage.UpperSources[v] = 0;
            }
        }

        for (var k = 1; k < variable.Constraints.Length; k++)
        {
            means = integrand.Loadings.MultiplyRow(variable.First + k, work.Draws, work.Panel);
            Intersect(k, variable.Constraints[k].Limits, integrand.Shifts[i], means, radii, stage);
        }
    }

    /// <summary>The width is the least gap from a lower limit to an upper one, so a narrow one stays exact.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Intersect(int k, Interval limits, double shift, Span<T> means, Span<T> radii, in Stage<T> stage)
    {
        T a = limits.Lower, b = limits.Upper, width = limits.Width, offset = -shift, source = k;
        for (var v = 0; v < Block.Vectors; v++)
        {
            var lower = T.MultiplyAdd(a, radii[v], offset) - means[v];
            var upper = T.MultiplyAdd(b, radii[v], offset) - means[v];
            var across = T.Min(upper - stage.Lowers[v], stage.Uppers[v] - lower);
            stage.Widths[v] = T.Min(T.Min(stage.Widths[v], width * radii[v]), across);
            stage.LowerSources[v] = T.IfLess(stage.Lowers[v], lower, source, stage.LowerSources[v]);
            stage.UpperSources[v] = T.IfLess(upper, stage.Uppers[v], source, stage.UpperSources[v]);
            stage.Lowers[v] = T.Max(stage.Lowers[v], lower);
            stage.Uppers[v] = T.Min(stage.Uppers[v], upper);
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

        T unit = tally.Exponent;
        if (T.Sum(T.IfLess(unit, largest, 1, 0)) > 0)
        {
            for (var lane = 0; lane < T.Count; lane++)
            {
                tally.RaiseExponent(T.Lane(largest, lane));
            }

            unit = tally.Exponent;
        }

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
