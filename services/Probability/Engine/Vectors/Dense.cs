using System.Numerics;
using System.Runtime.InteropServices;

namespace EnergyMesh.Probability.Engine.Vectors;

/// <summary>
/// The two loops of the set-up. A call is over before the runtime would have optimised those of a library.
/// </summary>
internal static class Dense
{
    /// <summary>Σ left[i] right[i], over the length of the left.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector<double>>(right[..left.Length]);
        Vector<double> first = default, second = default, third = default, fourth = default;
        var v = 0;
        for (; v + 3 < lefts.Length; v += 4)
        {
            first += lefts[v] * rights[v];
            second += lefts[v + 1] * rights[v + 1];
            third += lefts[v + 2] * rights[v + 2];
            fourth += lefts[v + 3] * rights[v + 3];
        }

        for (; v < lefts.Length; v++)
        {
            first += lefts[v] * rights[v];
        }

        var sum = Vector.Sum(first + second + (third + fourth));
        for (var i = v * Vector<double>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Adds factor × values to the start of the sums.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> sums)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(values);
        var to = MemoryMarshal.Cast<double, Vector<double>>(sums[..values.Length]);
        for (var v = 0; v < from.Length; v++)
        {
            to[v] += from[v] * factor;
        }

        for (var i = from.Length * Vector<double>.Count; i < values.Length; i++)
        {
            sums[i] += values[i] * factor;
        }
    }
}
