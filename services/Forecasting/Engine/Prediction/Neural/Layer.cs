using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// The map y = W x + b, and its place among a network's weights: W by input, then b. Both sizes are multiples of four,
/// which is the block that the products keep in registers.
/// </summary>
internal sealed record Layer(int Offset, int Inputs, int Outputs)
{
    public int BiasOffset => Offset + (Inputs * Outputs);

    public int End => BiasOffset + Outputs;

    public static int Padded(int size) => (size + 3) / 4 * 4;

    /// <summary>y += W x + b.</summary>
    public void Apply<T>(T[] weights, ReadOnlySpan<Vector512<T>> x, Span<Vector512<T>> y)
        where T : INumber<T>
    {
        Multiply<T>(weights.AsSpan(Offset..BiasOffset), Outputs, 1, x[..Inputs], y[..Outputs]);
        for (var o = 0; o < Outputs; o++)
        {
            y[o] += Vector512.Create(weights[BiasOffset + o]);
        }
    }

    /// <summary>dx += Wᵀ dy.</summary>
    public void ApplyTransposed<T>(T[] weights, ReadOnlySpan<Vector512<T>> dy, Span<Vector512<T>> dx)
        where T : INumber<T> =>
        Multiply<T>(weights.AsSpan(Offset..BiasOffset), 1, Outputs, dy[..Outputs], dx[..Inputs]);

    /// <summary>dW += dy xᵀ and db += dy, summed over periods and lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient<T>(T[] gradient, ReadOnlySpan<Vector512<T>> x, ReadOnlySpan<Vector512<T>> dy)
        where T : INumber<T>
    {
        var length = Math.Min(x.Length / Inputs, dy.Length / Outputs);
        for (var o = 0; o < Outputs; o += 4)
        {
            for (var i = 0; i < Inputs; i += 4)
            {
                Four<T> a = default, b = default, c = default, d = default;
                for (var t = 0; t < length; t++)
                {
                    ref var from = ref Unsafe.Add(ref MemoryMarshal.GetReference(x), (t * Inputs) + i);
                    ref var to = ref Unsafe.Add(ref MemoryMarshal.GetReference(dy), (t * Outputs) + o);
                    a.Add(from, ref to);
                    b.Add(Unsafe.Add(ref from, 1), ref to);
                    c.Add(Unsafe.Add(ref from, 2), ref to);
                    d.Add(Unsafe.Add(ref from, 3), ref to);
                }

                var corner = Offset + (i * Outputs) + o;
                a.SumInto(gradient, corner);
                b.SumInto(gradient, corner + Outputs);
                c.SumInto(gradient, corner + (2 * Outputs));
                d.SumInto(gradient, corner + (3 * Outputs));
            }

            Four<T> bias = default;
            for (var t = 0; t < length; t++)
            {
                bias.Add(Vector512<T>.One, ref Unsafe.AsRef(in dy[(t * Outputs) + o]));
            }

            bias.SumInto(gradient, BiasOffset + o);
        }
    }

    // y[j] += Σ matrix[i xStride + j yStride] x[i]. Even and odd terms add up apart, to hide the latency of each.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<T>(
        ReadOnlySpan<T> matrix, nint xStride, nint yStride, ReadOnlySpan<Vector512<T>> x, Span<Vector512<T>> y)
        where T : INumber<T>
    {
        for (var j = 0; j < y.Length; j += 4)
        {
            Four<T> even = default, odd = default;
            ref var line = ref Unsafe.Add(ref MemoryMarshal.GetReference(matrix), j * yStride);
            for (var i = 0; i < x.Length - 1; i += 2)
            {
                even.Add(x[i], ref Unsafe.Add(ref line, i * xStride), yStride);
                odd.Add(x[i + 1], ref Unsafe.Add(ref line, (i + 1) * xStride), yStride);
            }

            y[j] += even.A + odd.A;
            y[j + 1] += even.B + odd.B;
            y[j + 2] += even.C + odd.C;
            y[j + 3] += even.D + odd.D;
        }
    }

    /// <summary>Four running sums.</summary>
    private struct Four<T>
        where T : INumber<T>
    {
        public Vector512<T> A, B, C, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector512<T> factor, ref Vector512<T> first)
        {
            A = Lanes.MultiplyAdd(factor, first, A);
            B = Lanes.MultiplyAdd(factor, Unsafe.Add(ref first, 1), B);
            C = Lanes.MultiplyAdd(factor, Unsafe.Add(ref first, 2), C);
            D = Lanes.MultiplyAdd(factor, Unsafe.Add(ref first, 3), D);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector512<T> factor, ref T first, nint stride)
        {
            A = Lanes.MultiplyAdd(factor, Vector512.Create(first), A);
            B = Lanes.MultiplyAdd(factor, Vector512.Create(Unsafe.Add(ref first, stride)), B);
            C = Lanes.MultiplyAdd(factor, Vector512.Create(Unsafe.Add(ref first, 2 * stride)), C);
            D = Lanes.MultiplyAdd(factor, Vector512.Create(Unsafe.Add(ref first, 3 * stride)), D);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void SumInto(T[] totals, int at)
        {
            totals[at] += Vector512.Sum(A);
            totals[at + 1] += Vector512.Sum(B);
            totals[at + 2] += Vector512.Sum(C);
            totals[at + 3] += Vector512.Sum(D);
        }
    }
}
