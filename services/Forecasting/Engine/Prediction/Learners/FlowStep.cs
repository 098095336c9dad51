using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// One affine autoregressive step, zₜ = (xₜ - μₜ) exp(-sₜ). A small network finds μₜ and sₜ from the period's
/// context and from running means of the x before it. The Jacobian is triangular, with the log-determinant -Σ sₜ.
/// </summary>
internal sealed record FlowStep(Layer Hidden, Layer Head, bool Reversed)
{
    public const int MemoryCount = 4;

    // The bound on |s|, without which a sample that feeds on its own past could overflow.
    private const double Reach = 2.5;

    /// <summary>How much of the latest value enters each running mean.</summary>
    private static ReadOnlySpan<double> Rates => [1, 0.4, 0.12, 0.03];

    /// <summary>Maps x to z where <paramref name="known"/> is 1, and adds Σ s to the loss. Elsewhere z is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Signal<T> Affine<T>(Tape<T> tape, Signal<T> x, Signal<T> moves, Signal<T> known, double weight = 1)
        where T : struct, INumber<T>
    {
        var (z, logScales) = (tape.Zeros(x.Length, 1), tape.Zeros(x.Length, 1));
        var share = Lanes.All<T>(weight);
        for (var t = 0; t < x.Length; t++)
        {
            var s = logScales.Values[t] = LogScale(moves.ValuesAt(t)[1]);
            z.Values[t] = known.Values[t] * (x.Values[t] - moves.ValuesAt(t)[0]) * Lanes.Exp(-s);
            tape.AddLoss(share * known.Values[t] * s);
        }

        tape.Record([MethodImpl(MethodImplOptions.AggressiveOptimization)] () =>
        {
            for (var t = 0; t < x.Length; t++)
            {
                var s = logScales.Values[t];
                var dx = z.Gradients[t] * known.Values[t] * Lanes.Exp(-s);
                var ds = (share * known.Values[t]) - (z.Gradients[t] * z.Values[t]);
                x.Gradients[t] += dx;
                moves.GradientsAt(t)[0] -= dx;
                moves.GradientsAt(t)[1] += ds * (Vector512<T>.One - (s * s / Lanes.All<T>(Reach * Reach)));
            }
        });
        return z;
    }

    /// <summary>x = μ + z exp(s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<float> Restore(Vector512<float> z, Vector512<float> shift, Vector512<float> rawLogScale) =>
        shift + (z * Lanes.Exp(LogScale(rawLogScale)));

    public Signal<T> Normalize<T>(Tape<T> tape, Signal<T> x, Signal<T> context, Signal<T> known)
        where T : struct, INumber<T>
    {
        var moves = tape.Linear(Head, tape.Rectified(Hidden, tape.Join(context, Memories(tape, x))));
        return Affine(tape, x, moves, known);
    }

    /// <summary>Turns z into x in place, one period after the other. The lanes are samples of one day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(float[] weights, Span<Vector512<float>> path, Signal<float> context, float[] ceilings)
    {
        Span<Vector512<float>> inputs = stackalloc Vector512<float>[Hidden.Inputs];
        Span<Vector512<float>> hidden = stackalloc Vector512<float>[Hidden.Outputs];
        Span<Vector512<float>> moves = stackalloc Vector512<float>[Head.Outputs];
        var memories = inputs[context.Width..];
        for (var step = 0; step < path.Length; step++)
        {
            var t = At(step, path.Length);
            if (ceilings[t] > 0)
            {
                context.ValuesAt(t).CopyTo(inputs);
                hidden.Clear();
                moves.Clear();
                Hidden.Apply(weights, inputs, hidden);
                Tape<float>.Gate(hidden, hidden);
                Head.Apply(weights, hidden, moves);
            }

            path[t] = ceilings[t] > 0 ? Restore(path[t], moves[0], moves[1]) : Vector512<float>.Zero;
            Remember(memories, path[t], memories);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> LogScale<T>(Vector512<T> raw) =>
        Lanes.All<T>(Reach) * Lanes.Tanh(raw / Lanes.All<T>(Reach));

    // Rounding the faintest memories to zero keeps a long night from leaving subnormal numbers, which are slow.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Remember<T>(ReadOnlySpan<Vector512<T>> before, Vector512<T> latest, Span<Vector512<T>> after)
    {
        for (var m = 0; m < MemoryCount; m++)
        {
            var mean = before[m] + (Lanes.All<T>(Rates[m]) * (latest - before[m]));
            after[m] = Lanes.WherePositive(Vector512.Abs(mean) - Lanes.All<T>(1e-12), mean);
        }
    }

    private int At(int step, int length) => Reversed ? length - 1 - step : step;

    private Signal<T> Memories<T>(Tape<T> tape, Signal<T> x)
        where T : struct, INumber<T>
    {
        var means = tape.Zeros(x.Length, MemoryCount);
        for (var step = 1; step < x.Length; step++)
        {
            var before = At(step - 1, x.Length);
            Remember(means.ValuesAt(before), x.Values[before], means.ValuesAt(At(step, x.Length)));
        }

        tape.Record([MethodImpl(MethodImplOptions.AggressiveOptimization)] () =>
        {
            for (var step = x.Length - 1; step > 0; step--)
            {
                var (t, before) = (At(step, x.Length), At(step - 1, x.Length));
                for (var m = 0; m < MemoryCount; m++)
                {
                    x.Gradients[before] += Lanes.All<T>(Rates[m]) * means.GradientsAt(t)[m];
                    means.GradientsAt(before)[m] += Lanes.All<T>(1 - Rates[m]) * means.GradientsAt(t)[m];
                }
            }
        });
        return means;
    }
}
