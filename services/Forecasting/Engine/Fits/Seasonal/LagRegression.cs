using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>
/// Least squares of some series on their joint past. A row is a period in which all of them are known, as they are in
/// the periods that it looks back on, so no row reaches across a gap.
/// </summary>
internal sealed class LagRegression
{
    private const int RowsPerTerm = 3;
    private const int SpareRows = 10;
    private const int RowsAtOnce = 512;

    private readonly double[][] series;
    private readonly CancellationToken cancellation;

    // How many periods in a row are complete, up to and with each.
    private readonly int[] runs;

    public LagRegression(double[][] series, CancellationToken cancellation)
    {
        (this.series, this.cancellation, runs) = (series, cancellation, new int[series[0].Length]);
        for (var (t, run) = (0, 0); t < runs.Length; t++)
        {
            runs[t] = run = Array.TrueForAll(series, one => !double.IsNaN(one[t])) ? run + 1 : 0;
        }
    }

    private int Width => series.Length;

    public int RowCount(int order) => runs.Count(run => run > order);

    public int RowsNeeded(int order) => order == 0 ? 0 : (RowsPerTerm * Width * order) + SpareRows;

    /// <summary>
    /// The order of least information criterion. All are judged on the rows of the highest, which is lowered until
    /// gaps cost it no more than half of the rows of order 1.
    /// </summary>
    public int ChooseOrder(int most)
    {
        var half = RowCount(1) / 2;
        while (most > 0 && RowCount(most) < Math.Max(half, RowsNeeded(most)))
        {
            most--;
        }

        var (gram, rows) = (Gram(most), RowCount(most));

        // A lag of k series has k² coefficients. Schwarz's price for them would deny 30 series of one year any memory,
        // so they pay that of Hannan and Quinn.
        var price = Width == 1 ? Math.Log(rows) : 2 * Math.Log(Math.Log(rows)) * Width * Width;
        return most == 0 ? 0 : Enumerable.Range(0, most + 1).MinBy(order =>
            (rows * Solve(gram, order).Squares.Cholesky().DeterminantLn) + (price * order));
    }

    /// <summary>A[1] to A[p].</summary>
    public Matrix<double>[] Fit(int order) => order == 0 ? [] : Solve(Gram(order), order).Lags;

    private (Matrix<double>[] Lags, Matrix<double> Squares) Solve(Matrix<double> gram, int order)
    {
        var (now, past) = (gram.SubMatrix(0, Width, 0, Width), Width * order);
        if (order == 0)
        {
            return ([], now);
        }

        var cross = gram.SubMatrix(Width, past, 0, Width);
        var weights = gram.SubMatrix(Width, past, Width, past).Cholesky().Solve(cross);
        var lags = Enumerable.Range(0, order).Select(l => weights.SubMatrix(l * Width, Width, 0, Width).Transpose());
        return ([.. lags], now - cross.TransposeThisAndMultiply(weights));
    }

    /// <summary>The sums of products of R[t], R[t - 1], ..., R[t - p] over the rows.</summary>
    private Matrix<double> Gram(int order)
    {
        var size = Width * (order + 1);
        var (sums, block) = (new double[size, size], new double[size * RowsAtOnce]);
        foreach (var rows in Enumerable.Range(0, runs.Length).Where(t => runs[t] > order).Chunk(RowsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < size; i++)
            {
                var (source, lag) = (series[i % Width], i / Width);
                var column = block.AsSpan(i * RowsAtOnce, rows.Length);
                for (var row = 0; row < rows.Length; row++)
                {
                    column[row] = source[rows[row] - lag];
                }

                for (var j = 0; j <= i; j++)
                {
                    sums[i, j] += TensorPrimitives.Dot<double>(column, block.AsSpan(j * RowsAtOnce, rows.Length));
                }
            }
        }

        // The ridge keeps a series that repeats another, or a pure wave, solvable.
        return Matrix<double>.Build.Dense(
            size, size, (i, j) => sums[Math.Max(i, j), Math.Min(i, j)] + (i == j ? 1e-9 * runs.Length : 0));
    }
}
