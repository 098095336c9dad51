using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>The exact derivative of <see cref="ForwardSweep{T}"/> in every limit, by reverse accumulation.</summary>
/// <remarks>
/// For each variable from the last, with a bar for the derivative of f, ȳ = Σ loading[k] m̄[k] over the later
/// constraints k. The draw turns ȳ into the derivatives in the interval's ends and width. Each of those goes to the
/// constraint that set it: times r to its limit, and negated to its m̄.
/// </remarks>
internal static class ReverseSweep<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Adds the derivatives to the tally, for the block that the forward sweep has just left.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(Integrand<T> integrand, Workspace<T> work, Tally tally)
    {
        var variables = integrand.Variables;
        for (var i = variables.Length - 1; i >= 0; i--)
        {
            var variable = variables[i];
            var stage = work.Stage(i);
            var step = variables.Length - 1 - i;
            var drawAdjoints = integrand.ReversedLoadings!.MultiplyRow(step, work.MeanAdjoints, work.Panel);
            var last = integrand.ConstraintCount - 1 - variable.First;
            if (integrand.Rates[i] != 0)
            {
                EdgeDraw<T>.Reverse(integrand.Rates[i], stage, drawAdjoints, work);
            }
            else
            {
                NormalDraw<T>.Reverse(+1, integrand.Shifts[i], stage, drawAdjoints, work);
                if (!variable.HasLower && variable.Constraints.Length == 1)
                {
                    PassUpper(variable.Constraints[0], work.MeanAdjoints.Row(last), work, tally);
                    continue;
                }

                NormalDraw<T>.Reverse(-1, integrand.Shifts[i], stage, drawAdjoints, work);
                work.WidthAdjoints.Clear();
            }

            for (var k = 0; k < variable.Constraints.Length; k++)
            {
                Pass(k, variable.Constraints[k], stage, work.MeanAdjoints.Row(last - k), work, tally);
            }
        }
    }

    /// <summary>The common case of <see cref="Pass"/>: one constraint, with one limit.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void PassUpper(Constraint constraint, Span<T> meanAdjoints, Workspace<T> work, Tally tally)
    {
        var adjoints = work.UpperAdjoints;
        var radii = work.Radii;
        T sum = 0;
        for (var v = 0; v < Block.Vectors; v++)
        {
            meanAdjoints[v] = -adjoints[v];
            sum = T.MultiplyAdd(adjoints[v], radii[v], sum);
        }

        tally.AddSlopes(constraint, 0, T.Sum(sum));
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Pass(
        int k,
        Constraint constraint,
        in Stage<T> stage,
        Span<T> meanAdjoints,
        Workspace<T> work,
        Tally tally)
    {
        var lowers = work.LowerAdjoints;
        var uppers = work.UpperAdjoints;
        var widths = work.WidthAdjoints;
        var radii = work.Radii;
        T source = k, lowerSum = 0, upperSum = 0;
        for (var v = 0; v < Block.Vectors; v++)
        {
            var setsLower = T.IfLess(T.Abs(stage.LowerSources[v] - source), 0.5, 1, 0);
            var setsUpper = T.IfLess(T.Abs(stage.UpperSources[v] - source), 0.5, 1, 0);

            // The derivative in a narrow width is huge. It must cancel before it meets the others.
            meanAdjoints[v] = ((setsLower - setsUpper) * widths[v]) - (setsLower * lowers[v]) - (setsUpper * uppers[v]);
            lowerSum = T.MultiplyAdd(setsLower * radii[v], lowers[v] - widths[v], lowerSum);
            upperSum = T.MultiplyAdd(setsUpper * radii[v], uppers[v] + widths[v], upperSum);
        }

        var limits = constraint.Limits;
        tally.AddSlopes(constraint, limits.HasLower ? T.Sum(lowerSum) : 0, limits.HasUpper ? T.Sum(upperSum) : 0);
    }
}
