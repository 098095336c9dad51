using System.Numerics;
using System.Runtime.InteropServices;

namespace EnergyMesh.Optimization;

/// <summary>
/// Solves with K + U·S·Uᵀ, given K = L·D·Lᵀ, a few dense columns U and their signs S. With Y = L⁻¹U and the small
/// matrix C = S + YᵀD⁻¹Y, Woodbury's identity gives the inverse L⁻ᵀD⁻¹(I - Y·C⁻¹·YᵀD⁻¹)L⁻¹.
/// </summary>
internal sealed class LowRankUpdate(SparseLdl factor)
{
    // Rows of U, Y and C are padded with zeros to `width` vectors.
    private Vector<double>[] columns = [];
    private Vector<double>[] solved = [];
    private Vector<double>[] capacitance = [];
    private int rank;
    private int addedCount;
    private int width;

    private int Size => factor.InversePivots.Length;

    /// <summary>Takes new columns. With the added ones first, C is quasi-definite and needs no pivoting.</summary>
    public void Reset(IReadOnlyList<double[]> added, IReadOnlyList<double[]> subtracted)
    {
        (rank, addedCount) = (added.Count + subtracted.Count, added.Count);
        width = (rank + Vector<double>.Count - 1) / Vector<double>.Count;
        if (columns.Length != Size * width)
        {
            columns = new Vector<double>[Size * width];
            solved = new Vector<double>[Size * width];
        }

        capacitance = new Vector<double>[rank * width];
        Array.Clear(columns);
        var flat = Flat(columns);
        for (var k = 0; k < rank; k++)
        {
            var column = k < addedCount ? added[k] : subtracted[k - addedCount];
            for (var i = 0; i < column.Length; i++)
            {
                flat[(i * width * Vector<double>.Count) + k] = column[i];
            }
        }
    }

    /// <summary>Follows a new factorisation of K.</summary>
    public void Factor()
    {
        columns.CopyTo(solved, 0);
        factor.SolveLower(solved, width);
        FormCapacitance();
        for (var k = 0; k < rank; k++)
        {
            var pivotRow = Row(capacitance, k);
            for (var i = k + 1; i < rank; i++)
            {
                var row = Row(capacitance, i);
                var multiple = pivotRow[i] / pivotRow[k];
                for (var j = i; j < rank; j++)
                {
                    row[j] -= multiple * pivotRow[j];
                }
            }
        }
    }

    public void Solve(Span<double> b)
    {
        factor.SolveLower(b);
        if (rank > 0)
        {
            Correct(b);
        }

        factor.SolveUpper(b);
    }

    private static Span<double> Flat(Span<Vector<double>> vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors);

    private Span<double> Row(Vector<double>[] matrix, int row) => Flat(matrix.AsSpan(row * width, width));

    // Only the upper triangle is formed, in tiles of two rows by one vector that stay in registers.
    private void FormCapacitance()
    {
        var (solved, inverse, lanes) = (this.solved, factor.InversePivots, Vector<double>.Count);
        var flat = Flat(solved);
        for (var row = 0; row < rank; row += 2)
        {
            for (var part = row / lanes; part < width; part++)
            {
                var (first, second) = (Vector<double>.Zero, Vector<double>.Zero);
                for (int i = 0, at = 0; i < inverse.Length; i++, at += width)
                {
                    var scaled = solved[at + part] * inverse[i];
                    first += scaled * flat[(at * lanes) + row];
                    second += scaled * flat[(at * lanes) + row + 1];
                }

                capacitance[(row * width) + part] = first;
                if (row + 1 < rank)
                {
                    capacitance[((row + 1) * width) + part] = second;
                }
            }
        }

        for (var k = 0; k < rank; k++)
        {
            Row(capacitance, k)[k] += k < addedCount ? 1 : -1;
        }
    }

    // Subtracts Y·C⁻¹·YᵀD⁻¹b from b.
    private void Correct(Span<double> b)
    {
        var (solved, inverse) = (this.solved, factor.InversePivots);
        Span<Vector<double>> weights = stackalloc Vector<double>[width];
        for (var part = 0; part < width; part++)
        {
            var sum = Vector<double>.Zero;
            for (int i = 0, at = part; i < b.Length; i++, at += width)
            {
                sum += solved[at] * (b[i] * inverse[i]);
            }

            weights[part] = sum;
        }

        SolveCapacitance(Flat(weights));
        for (int i = 0, at = 0; i < b.Length; i++)
        {
            var sum = Vector<double>.Zero;
            foreach (var weight in weights)
            {
                sum += solved[at++] * weight;
            }

            b[i] -= Vector.Sum(sum);
        }
    }

    private void SolveCapacitance(Span<double> b)
    {
        for (var k = 0; k < rank; k++)
        {
            var row = Row(capacitance, k);
            for (var i = k + 1; i < rank; i++)
            {
                b[i] -= row[i] / row[k] * b[k];
            }
        }

        for (var k = rank - 1; k >= 0; k--)
        {
            var row = Row(capacitance, k);
            for (var j = k + 1; j < rank; j++)
            {
                b[k] -= row[j] * b[j];
            }

            b[k] /= row[k];
        }
    }
}
