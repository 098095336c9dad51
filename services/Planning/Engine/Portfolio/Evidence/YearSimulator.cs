using System.Numerics;
using System.Runtime.CompilerServices;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Processes;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Runs a process day by day from its equations, and counts the years in which mixes fall short.</summary>
internal sealed class YearSimulator
{
    // A fixed number of streams gives the same counts for any number of threads.
    private const int StreamCount = 16;

    private readonly AutoregressiveProcess process;
    private readonly int warmUp;
    private readonly int k;
    private readonly int order;

    // Each residual as a sum over the state: the day's noise, and then the residuals of each earlier day.
    private readonly WeightedSum[] residuals;
    private readonly float[][] scales;

    // Each mix falls short where its sum over the departures from the trend is below the period's threshold.
    private readonly WeightedSum[] margins;
    private readonly float[][] thresholds;

    public YearSimulator(AutoregressiveProcess process, int warmUp, IReadOnlyList<Mix> mixes)
    {
        (this.process, this.warmUp, k) = (process, warmUp, process.Series.Count);
        order = process.Coefficients.Count / k / k;

        // If Lᵀ = Q R, then Rᵀ is a root too, and has half the terms. The matrix reads L by columns.
        var root = new DenseMatrix(k, k, CovarianceRoot.Of(process.InnovationCovariance, k));
        var (triangle, lags) = (root.QR().R, process.Coefficients.Chunk(k * k).ToList());
        residuals = [.. Enumerable.Range(0, k).Select(i =>
            new WeightedSum(triangle.Column(i).Concat(lags.SelectMany(lag => lag.Skip(i * k).Take(k)))))];

        var periods = Enumerable.Range(warmUp, process.Series[0].Trend.Count - warmUp).ToArray();
        scales = Array.ConvertAll(
            periods, t => process.Series.Select(one => one.Scale.Count > 0 ? (float)one.Scale[t] : 1).ToArray());
        margins = [.. mixes.Select(mix => new WeightedSum(mix.Weights))];
        thresholds = [.. mixes.Select(mix => Array.ConvertAll(
            periods, t => (float)-mix.Weights.Zip(process.Series, (weight, one) => weight * one.Trend[t]).Sum()))];
    }

    /// <returns>For each mix its years with a shortfall, and for the first mix those with one in each period.</returns>
    public (int[] ByMix, int[] ByPeriod) Run(uint seed, int yearCount, CancellationToken cancellation)
    {
        var counts = new (int[] ByMix, int[] ByPeriod)[StreamCount];
        Parallel.For(0, StreamCount, new ParallelOptions { CancellationToken = cancellation }, stream =>
            counts[stream] = Run(new NormalLanes(seed, stream), (yearCount + stream) / StreamCount, cancellation));
        return (
            [.. margins.Select((_, mix) => counts.Sum(count => count.ByMix[mix]))],
            [.. scales.Select((_, t) => counts.Sum(count => count.ByPeriod[t]))]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[], int[]) Run(NormalLanes normals, int yearCount, CancellationToken cancellation)
    {
        const int Width = WeightedSum.Width;
        var (byMix, byPeriod) = (new int[margins.Length], new int[scales.Length]);
        var (state, today) = (new Vector<float>[(order + 1) * k * Width], new Vector<float>[k * Width]);
        var (margin, counted) = (new Vector<float>[Width], new Vector<int>[Width]);
        var failed = new Vector<int>[margins.Length * Width];
        for (var left = yearCount; left > 0; left -= Width * Vector<int>.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            Begin(state);
            Array.Clear(failed);
            for (var j = 0; j < Width; j++)
            {
                counted[j] = Vector.LessThan(Vector<int>.Indices, new Vector<int>(left - (j * Vector<int>.Count)));
            }

            for (var t = -warmUp; t < scales.Length; t++)
            {
                Advance(state, today, normals);
                for (var entry = 0; t >= 0 && entry < today.Length; entry++)
                {
                    today[entry] *= scales[t][entry / Width];
                }

                for (var mix = 0; t >= 0 && mix < margins.Length; mix++)
                {
                    margins[mix].Apply(today, margin);
                    for (var j = 0; j < Width; j++)
                    {
                        var isShort = counted[j] & Vector.LessThan(margin[j], new Vector<float>(thresholds[mix][t]));
                        failed[(mix * Width) + j] |= isShort;
                        byPeriod[t] += mix == 0 ? Vector.CountWhereAllBitsSet(isShort) : 0;
                    }
                }
            }

            for (var entry = 0; entry < failed.Length; entry++)
            {
                byMix[entry / Width] += Vector.CountWhereAllBitsSet(failed[entry]);
            }
        }

        return (byMix, byPeriod);
    }

    private void Begin(Vector<float>[] state)
    {
        for (var slot = k; slot < (order + 1) * k; slot++)
        {
            var last = process.Series[slot % k].LastResiduals;
            var value = last.Count > 0 ? (float)last[order - (slot / k)] : 0;
            state.AsSpan(slot * WeightedSum.Width, WeightedSum.Width).Fill(new Vector<float>(value));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Vector<float>[] state, Vector<float>[] today, NormalLanes normals)
    {
        for (var entry = 0; entry < today.Length; entry++)
        {
            state[entry] = normals.Next();
        }

        for (var i = 0; i < k; i++)
        {
            residuals[i].Apply(state, today.AsSpan(i * WeightedSum.Width));
        }

        today.CopyTo(state, 0);
        state.AsSpan(..^today.Length).CopyTo(state.AsSpan(today.Length));
    }
}
