using System.Runtime.InteropServices;
using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A lower triangular or staircase matrix, to be multiplied by inputs that arrive one row at a time.</summary>
/// <remarks>
/// Rows are taken in panels of four. At a panel's first row, every input so far is loaded once for all four.
/// The other three then lack only the panel's own inputs.
/// </remarks>
internal sealed class TriangularMatrix<T>
    where T : unmanaged, ILanes<T>
{
    public const int PanelRows = 4;

    /// <summary>Each panel column after column, with each entry as the bits to repeat across a vector.</summary>
    private readonly ulong[][] panels;

    private readonly int[] lengths;

    /// <summary>No row may be shorter than the one before.</summary>
    [MethodImpl(AggressiveOptimization)]
    public TriangularMatrix(int[] lengths, Func<int, int, double> entry)
    {
        this.lengths = lengths;
        panels = new ulong[(lengths.Length + PanelRows - 1) / PanelRows][];
        for (var first = 0; first < lengths.Length; first += PanelRows)
        {
            var end = Math.Min(first + PanelRows, lengths.Length);
            var panel = panels[first / PanelRows] = new ulong[lengths[end - 1] * PanelRows];
            for (var column = 0; column < lengths[end - 1]; column++)
            {
                for (var row = first; row < end; row++)
                {
                    panel[(column * PanelRows) + row - first] = column < lengths[row] ? Bits(entry(row, column)) : 0;
                }
            }
        }
    }

    /// <summary>Returns Σ matrix[row, j] inputs[j]. Rows come in order, with the same panel of sums.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Span<T> MultiplyRow(int row, Span<T> inputs, Span<T> panelSums)
    {
        var panel = panels[row / PanelRows];
        var offset = row % PanelRows;
        var shared = lengths[row - offset];
        if (offset == 0)
        {
            MultiplyPanel(panel.AsSpan(0, shared * PanelRows), inputs[..(shared * Block.Vectors)], panelSums);
        }

        var sums = panelSums.Row(offset);
        for (var column = shared; column < lengths[row]; column++)
        {
            var entry = T.FromBits(panel[(column * PanelRows) + offset]);
            var input = inputs.Row(column);
            for (var v = 0; v < Block.Vectors; v++)
            {
                sums[v] = T.MultiplyAdd(entry, input[v], sums[v]);
            }
        }

        return sums;
    }

    private static ulong Bits(double value) => T.IsSingle
        ? BitConverter.SingleToUInt32Bits((float)value) * 0x1_0000_0001UL
        : BitConverter.DoubleToUInt64Bits(value);

    /// <summary>Four rows by two vectors at a time: eight independent sums, which fit any set of registers.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void MultiplyPanel(ReadOnlySpan<ulong> entries, Span<T> inputs, Span<T> sums)
    {
        var columns = MemoryMarshal.Cast<ulong, Column>(entries);
        for (var v = 0; v < Block.Vectors; v += 2)
        {
            T left0 = 0, left1 = 0, left2 = 0, left3 = 0;
            T right0 = 0, right1 = 0, right2 = 0, right3 = 0;
            var index = v;
            foreach (ref readonly var column in columns)
            {
                var left = inputs[index];
                var right = inputs[index + 1];
                index += Block.Vectors;
                Accumulate(column.Row0, left, right, ref left0, ref right0);
                Accumulate(column.Row1, left, right, ref left1, ref right1);
                Accumulate(column.Row2, left, right, ref left2, ref right2);
                Accumulate(column.Row3, left, right, ref left3, ref right3);
            }

            Store(left0, right0, sums.Row(0), v);
            Store(left1, right1, sums.Row(1), v);
            Store(left2, right2, sums.Row(2), v);
            Store(left3, right3, sums.Row(3), v);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Accumulate(ulong bits, T left, T right, ref T leftSum, ref T rightSum)
    {
        var entry = T.FromBits(bits);
        leftSum = T.MultiplyAdd(entry, left, leftSum);
        rightSum = T.MultiplyAdd(entry, right, rightSum);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(T left, T right, Span<T> row, int v)
    {
        row[v] = left;
        row[v + 1] = right;
    }

    private readonly record struct Column(ulong Row0, ulong Row1, ulong Row2, ulong Row3);
}
