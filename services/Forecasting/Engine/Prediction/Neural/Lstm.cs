using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// Long short-term memory. The gates i, f, o and the candidate g come from the input and the state h before; then
/// c = f c + i g and h = o tanh c.
/// </summary>
internal sealed record Lstm(Layer FromInput, Layer FromState, bool Reversed)
{
    private int Units => FromState.Inputs;

    /// <summary>The state after each period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Signal<T> Run<T>(Tape<T> tape, Signal<T> x)
        where T : struct, INumber<T>
    {
        var gates = tape.Linear(FromInput, x);
        var (cells, squashed) = (tape.Zeros(x.Length, Units), tape.Zeros(x.Length, Units));
        var states = tape.Zeros(x.Length, Units);
        for (var step = 0; step < x.Length; step++)
        {
            var (t, before) = (At(step, x.Length), At(step - 1, x.Length));
            var gate = gates.ValuesAt(t);
            if (step > 0)
            {
                FromState.Apply(tape.Weights, states.ValuesAt(before), gate);
            }

            Activate(gate);
            var cell = cells.ValuesAt(t);
            var kept = step > 0 ? cells.ValuesAt(before) : cell;
            var tanh = squashed.ValuesAt(t);
            var state = states.ValuesAt(t);
            for (var u = 0; u < cell.Length; u++)
            {
                cell[u] = (gate[Units + u] * kept[u]) + (gate[u] * gate[(3 * Units) + u]);
                tanh[u] = Lanes.Tanh(cell[u]);
                state[u] = gate[(2 * Units) + u] * tanh[u];
            }
        }

        tape.Record(() => Backward(tape, gates, cells, squashed, states));
        return states;
    }

    private int At(int step, int length) => Reversed ? length - 1 - step : step;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Activate<T>(Span<Vector512<T>> gate)
    {
        for (var u = 0; u < 3 * Units; u++)
        {
            gate[u] = Lanes.Sigmoid(gate[u]);
        }

        for (var u = 3 * Units; u < gate.Length; u++)
        {
            gate[u] = Lanes.Tanh(gate[u]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward<T>(Tape<T> tape, Signal<T> gates, Signal<T> cells, Signal<T> squashed, Signal<T> states)
        where T : struct, INumber<T>
    {
        var (one, n, length) = (Vector512<T>.One, Units, gates.Length);
        for (var step = length - 1; step >= 0; step--)
        {
            var (t, before) = (At(step, length), At(Math.Max(step - 1, 0), length));
            var gate = gates.ValuesAt(t);
            var dGate = gates.GradientsAt(t);
            var tanh = squashed.ValuesAt(t);
            var dState = states.GradientsAt(t);
            var dCell = cells.GradientsAt(t);
            var kept = cells.ValuesAt(before);
            var dKept = cells.GradientsAt(before);
            for (var u = 0; u < n; u++)
            {
                var (i, f, o, g) = (gate[u], gate[n + u], gate[(2 * n) + u], gate[(3 * n) + u]);
                var dc = dCell[u] + (dState[u] * o * (one - (tanh[u] * tanh[u])));
                dGate[u] = dc * g * i * (one - i);
                dGate[n + u] = step > 0 ? dc * kept[u] * f * (one - f) : Vector512<T>.Zero;
                dGate[(2 * n) + u] = dState[u] * tanh[u] * o * (one - o);
                dGate[(3 * n) + u] = dc * i * (one - (g * g));
                dKept[u] = dc * f;
            }

            if (step > 0)
            {
                FromState.ApplyTransposed(tape.Weights, dGate, states.GradientsAt(before));
            }
        }

        // Each period's gates pair with the state one step earlier.
        FromState.AddGradient<T>(
            tape.Gradient, states.Values[(Reversed ? n : 0)..], gates.Gradients[(Reversed ? 0 : 4 * n)..]);
    }
}
