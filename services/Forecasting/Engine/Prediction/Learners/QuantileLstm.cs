using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// The LSTM of Dumas et al., appendix VIII-B, trained on the quantile loss (26b). It reads the day's weather in both
/// directions, and one small head turns each period's states into its quantiles.
/// </summary>
internal sealed class QuantileLstm : Network, IQuantileLearner
{
    private const int Width = 24;
    private const int Units = 8;

    private readonly double[] levels;
    private readonly Layer embedding;
    private readonly Lstm forward;
    private readonly Lstm backward;
    private readonly Layer hidden;
    private readonly Layer head;

    public QuantileLstm(int featureCount, double[] levels)
    {
        this.levels = levels;
        embedding = AddLayer(featureCount, Width, gain: 0.5);
        forward = AddLstm(Width, Units);
        backward = AddLstm(Width, Units, reversed: true);
        hidden = AddLayer(Width + (2 * Units), Width);
        head = AddLayer(Width, levels.Length, gain: 0.1);
    }

    public override string Name => "LSTM";

    public Trained Train(Lesson lesson) => Descent.Train(this, lesson);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddLoss<T>(Tape<T> tape, Sample[] days, Random random)
    {
        var outputs = Run(tape, days);
        var targets = tape.Input(outputs.Length, 1, days.Select(day => day.Targets)).Values;
        var weights = tape.Input(outputs.Length, 1, days.Select(day => day.Weights)).Values;
        for (var t = 0; t < outputs.Length; t++)
        {
            var loss = Vector512<T>.Zero;
            for (var k = 0; k < levels.Length; k++)
            {
                var level = Lanes.All<T>(levels[k]);
                var excess = outputs.ValuesAt(t)[k] + level - targets[t];
                var slope = weights[t] * (Lanes.WherePositive(excess, Vector512<T>.One) - level);
                outputs.GradientsAt(t)[k] = slope;
                loss += slope * excess;
            }

            tape.AddLoss(loss);
        }
    }

    public float[][] Forecast(Member member, Sample[] days, CancellationToken cancellation)
    {
        var tape = new Tape<float>([.. member.Weights]);
        return [.. days.Chunk(Lanes.Count).SelectMany(batch =>
        {
            cancellation.ThrowIfCancellationRequested();
            tape.Rewind();
            var outputs = Run(tape, batch);
            return batch.Select((_, lane) => Quantiles(outputs, lane));
        })];
    }

    // An output is the distance from its level, so an untrained network forecasts a uniform distribution.
    private float[] Quantiles(Signal<float> outputs, int lane)
    {
        var quantiles = new float[outputs.Length * levels.Length];
        for (var i = 0; i < quantiles.Length; i++)
        {
            var (t, k) = Math.DivRem(i, levels.Length);
            quantiles[i] = outputs.ValuesAt(t)[k][lane] + (float)levels[k];
        }

        return quantiles;
    }

    private Signal<T> Run<T>(Tape<T> tape, Sample[] days)
        where T : struct, INumber<T>
    {
        var features = tape.Input(days[0].PeriodCount, embedding.Inputs, days.Select(day => day.Features));
        tape.Jitter(features);
        var embedded = tape.Rectified(embedding, features);
        var states = tape.Join(forward.Run(tape, embedded), backward.Run(tape, embedded));
        return tape.Linear(head, tape.Rectified(hidden, tape.Join(embedded, states)));
    }
}
