using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// Reverse-mode differentiation. Each operation computes its signal and records how to pass a gradient back. Every pass
/// over a network asks for the same signals in the same order, so they are allocated once.
/// </summary>
internal sealed class Tape<T>(T[] weights)
    where T : struct, INumber<T>
{
    private const double JitterReach = 0.3;

    private readonly List<Signal<T>> signals = [];
    private readonly Stack<Action> steps = [];
    private int used;

    public T[] Weights { get; set; } = weights;

    public T[] Gradient { get; } = new T[weights.Length];

    /// <summary>The sum of the loss terms of this pass. Each term also seeds the gradient of its signal.</summary>
    public double Loss { get; private set; }

    /// <summary>Set while learning, to draw the errors of <see cref="Jitter"/>.</summary>
    public Random? Noise { get; set; }

    public void Rewind()
    {
        (used, Loss) = (0, 0);
        steps.Clear();
    }

    public void Record(Action backward) => steps.Push(backward);

    public void AddLoss(Vector512<T> terms) => Loss += double.CreateTruncating(Vector512.Sum(terms));

    /// <summary>Sets <see cref="Gradient"/> to the derivative of <see cref="Loss"/> by each weight.</summary>
    public void Backward()
    {
        Array.Clear(Gradient);
        while (steps.TryPop(out var step))
        {
            step();
        }
    }

    public Signal<T> Zeros(int length, int width)
    {
        if (used == signals.Count)
        {
            signals.Add(new Signal<T>(length, width));
        }

        var signal = signals[used++];
        signal.Values.Clear();
        signal.Gradients.Clear();
        return signal;
    }

    /// <summary>Puts each array, which is by period, in a lane. The lanes that are left hold zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Signal<T> Input(int length, int width, IEnumerable<float[]> days)
    {
        var signal = Zeros(length, width);
        signal.IsInput = true;
        var cells = MemoryMarshal.Cast<Vector512<T>, T>(signal.Values);
        foreach (var (lane, day) in days.Index())
        {
            for (var i = 0; i < day.Length; i++)
            {
                cells[(i * Vector512<T>.Count) + lane] = T.CreateTruncating(day[i]);
            }
        }

        return signal;
    }

    /// <summary>
    /// While learning, shifts each feature by an error that lasts the day. A network could otherwise tell the few days
    /// of a history apart by their features, and learn each one's luck by heart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Jitter(Signal<T> features)
    {
        var values = features.Values;
        var draws = new T[Vector512<T>.Count];
        for (var i = 0; i < features.Width && Noise is not null; i++)
        {
            for (var lane = 0; lane < draws.Length; lane++)
            {
                draws[lane] = T.CreateTruncating(JitterReach * ((2 * Noise.NextDouble()) - 1));
            }

            var errors = Vector512.Create(draws);
            for (var at = i; at < values.Length; at += features.Width)
            {
                values[at] += errors;
            }
        }
    }

    /// <summary>The same layer in every period.</summary>
    public Signal<T> Linear(Layer layer, Signal<T> x)
    {
        var y = Zeros(x.Length, layer.Outputs);
        for (var t = 0; t < x.Length; t++)
        {
            layer.Apply(Weights, x.ValuesAt(t), y.ValuesAt(t));
        }

        Record(() =>
        {
            layer.AddGradient<T>(Gradient, x.Values, y.Gradients);
            for (var t = 0; t < x.Length && !x.IsInput; t++)
            {
                layer.ApplyTransposed(Weights, y.GradientsAt(t), x.GradientsAt(t));
            }
        });
        return y;
    }

    /// <summary>max(0, W x + b).</summary>
    public Signal<T> Rectified(Layer layer, Signal<T> x)
    {
        var y = Linear(layer, x);
        Gate(y.Values, y.Values);
        Record(() => Gate(y.Values, y.Gradients));
        return y;
    }

    /// <summary>The units of both, side by side. The second may give its last period to all.</summary>
    public Signal<T> Join(Signal<T> first, Signal<T> second, bool lastOnly = false)
    {
        var y = Zeros(first.Length, first.Width + second.Width);
        for (var t = 0; t < y.Length; t++)
        {
            first.ValuesAt(t).CopyTo(y.ValuesAt(t));
            second.ValuesAt(lastOnly ? second.Length - 1 : t).CopyTo(y.ValuesAt(t)[first.Width..]);
        }

        Record(() =>
        {
            for (var t = 0; t < y.Length; t++)
            {
                Add(y.GradientsAt(t), first.GradientsAt(t));
                Add(y.GradientsAt(t)[first.Width..], second.GradientsAt(lastOnly ? second.Length - 1 : t));
            }
        });
        return y;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gate(ReadOnlySpan<Vector512<T>> tests, Span<Vector512<T>> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Lanes.WherePositive(tests[i], values[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ReadOnlySpan<Vector512<T>> terms, Span<Vector512<T>> sums)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += terms[i];
        }
    }
}
