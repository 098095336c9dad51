using System.Numerics;

namespace EnergyMesh.Optimization;

/// <summary>
/// L·D·Lᵀ of a quasi-definite matrix: a positive definite leading block and a negative definite trailing one. Such a
/// matrix needs no pivoting (Vanderbei 1995), so its pattern is analysed once and factored many times.
/// </summary>
internal sealed class SparseLdl
{
    private readonly int positiveCount;
    private readonly CancellationToken cancellation;
    private readonly int[] order;

    // Column j of L holds, for the node order[j], the entries columnStarts[j] up to columnStarts[j + 1], in the
    // order of elimination. Rows keep the caller's numbering, so no vector is ever permuted.
    private readonly int[] columnStarts;
    private readonly int[] rowOf;
    private readonly double[] entries;
    private readonly int[] slotOfEdge;
    private readonly (int Column, int Slot)[][] slotsInRow;
    private readonly double[] pivots;
    private readonly double[] work;

    /// <param name="size">The number of rows.</param>
    /// <param name="positiveCount">The size of the leading block.</param>
    /// <param name="edges">The places off the diagonal, in either triangle. Repeats are added up.</param>
    /// <param name="cancellation">Ends the analysis or a factorisation, either of which can take seconds.</param>
    public SparseLdl(int size, int positiveCount, ReadOnlySpan<(int, int)> edges, CancellationToken cancellation)
    {
        (this.positiveCount, this.cancellation) = (positiveCount, cancellation);
        var columns = MinimumDegree.Eliminate(size, edges, cancellation);
        order = [.. columns.Select(column => column.Node)];
        var turn = new int[size];
        columnStarts = new int[size + 1];
        for (var j = 0; j < size; j++)
        {
            turn[order[j]] = j;
            columnStarts[j + 1] = columnStarts[j] + columns[j].Neighbours.Count;
        }

        rowOf = new int[columnStarts[size]];
        var inRow = order.Select(_ => new List<(int, int)>()).ToArray();
        Comparison<int> byTurn = (first, second) => turn[first] - turn[second];
        for (var j = 0; j < size; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            columns[j].Neighbours.CopyTo(rowOf, columnStarts[j]);
            rowOf.AsSpan(columnStarts[j]..columnStarts[j + 1]).Sort(byTurn);
            for (var slot = columnStarts[j]; slot < columnStarts[j + 1]; slot++)
            {
                inRow[rowOf[slot]].Add((j, slot));
            }
        }

        slotsInRow = [.. inRow.Select(row => row.ToArray())];
        slotOfEdge = new int[edges.Length];
        for (var k = 0; k < edges.Length; k++)
        {
            var (first, second) = edges[k];
            var (column, row) = turn[first] < turn[second] ? (first, second) : (second, first);
            slotOfEdge[k] = Array.IndexOf(rowOf, row, columnStarts[turn[column]]);
        }

        entries = new double[rowOf.Length];
        pivots = new double[size];
        work = new double[size];
        InversePivots = new double[size];
    }

    /// <summary>The diagonal of D⁻¹.</summary>
    public double[] InversePivots { get; }

    /// <summary>Factors the matrix with this diagonal, and these values on the edges.</summary>
    /// <returns>The smallest pivot's size. It is negative if rounding has given one the wrong sign.</returns>
    public double Factor(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> edgeValues)
    {
        var (entries, rowOf, work) = (this.entries, this.rowOf, this.work);
        Array.Clear(entries);
        for (var k = 0; k < edgeValues.Length; k++)
        {
            entries[slotOfEdge[k]] += edgeValues[k];
        }

        var smallest = double.PositiveInfinity;
        for (var j = 0; j < order.Length; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            var node = order[j];
            var pivot = diagonal[node];
            foreach (var (column, slot) in slotsInRow[node])
            {
                var scaled = entries[slot] * pivots[column];
                pivot -= entries[slot] * scaled;
                for (int below = slot + 1, end = columnStarts[column + 1]; below < end; below++)
                {
                    work[rowOf[below]] += entries[below] * scaled;
                }
            }

            smallest = double.MinNative(node < positiveCount ? pivot : -pivot, smallest);
            pivots[j] = pivot;
            var inverse = InversePivots[node] = 1 / pivot;
            for (int slot = columnStarts[j], end = columnStarts[j + 1]; slot < end; slot++)
            {
                entries[slot] = (entries[slot] - work[rowOf[slot]]) * inverse;
                work[rowOf[slot]] = 0;
            }
        }

        return smallest;
    }

    /// <summary>Replaces b by L⁻¹b.</summary>
    public void SolveLower(Span<double> b)
    {
        var (entries, rowOf, starts) = (this.entries, this.rowOf, columnStarts);
        for (int j = 0, slot = 0; j < order.Length; j++)
        {
            var value = b[order[j]];
            for (var end = starts[j + 1]; slot < end; slot++)
            {
                b[rowOf[slot]] -= entries[slot] * value;
            }
        }
    }

    /// <summary>Replaces B by L⁻¹B, where each row of B is <paramref name="width"/> vectors long.</summary>
    public void SolveLower(Span<Vector<double>> b, int width)
    {
        for (int j = 0, slot = 0; j < order.Length; j++)
        {
            var source = b.Slice(order[j] * width, width);
            for (var end = columnStarts[j + 1]; slot < end; slot++)
            {
                var target = b.Slice(rowOf[slot] * width, width);
                var entry = new Vector<double>(entries[slot]);
                for (var k = 0; k < source.Length; k++)
                {
                    target[k] -= entry * source[k];
                }
            }
        }
    }

    /// <summary>Replaces b by L⁻ᵀD⁻¹b.</summary>
    public void SolveUpper(Span<double> b)
    {
        var (entries, rowOf, starts) = (this.entries, this.rowOf, columnStarts);
        for (int j = order.Length - 1, slot = entries.Length - 1; j >= 0; j--)
        {
            var value = b[order[j]] * InversePivots[order[j]];
            for (var start = starts[j]; slot >= start; slot--)
            {
                value -= entries[slot] * b[rowOf[slot]];
            }

            b[order[j]] = value;
        }
    }
}
