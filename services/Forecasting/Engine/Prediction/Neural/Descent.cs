using System.Numerics.Tensors;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// Trains a network by Adam with decoupled weight decay. What is judged and kept is a running average of the weights,
/// which is steadier than the last step. It stops once the loss on held-out days no longer falls.
/// </summary>
internal sealed class Descent
{
    private const float Rate = 0.006f;
    private const float Decay = 0.1f;
    private const float Averaging = 0.04f;
    private const int Patience = 12;

    // A long history is seen in parts, so that an epoch takes a bounded time.
    private const int MostDaysInEpoch = 256;
    private const int FewestDaysInEpoch = 96;

    private readonly Network network;
    private readonly Tape<float> tape;
    private readonly float[] weights;
    private readonly float[] average;
    private readonly float[] momentum;
    private readonly float[] energy;
    private int stepCount;

    private Descent(Network network, Random random)
    {
        this.network = network;
        weights = network.InitialWeights(random);
        (average, momentum, energy) = ([.. weights], new float[weights.Length], new float[weights.Length]);
        tape = new Tape<float>(weights);
    }

    public static Trained Train(Network network, Lesson lesson)
    {
        var random = new Random(lesson.Seed);
        var descent = new Descent(network, random);
        var curve = new TrainingCurve { Network = network.Name };
        var days = Repeat(lesson.Days, Math.Max(network.Showings, FewestDaysInEpoch / lesson.Days.Length));
        var heldOut = Repeat(lesson.HeldOut, network.Showings);
        var (best, lowest) = (descent.average.ToArray(), double.PositiveInfinity);
        for (var epoch = 1; epoch <= Math.Min(lesson.MaxEpochs, curve.BestEpoch + Patience); epoch++)
        {
            random.Shuffle(days);
            curve.TrainingLosses.Add(descent.Learn(days[..Math.Min(days.Length, MostDaysInEpoch)], random));
            curve.HeldOutLosses.Add(descent.Judge(heldOut, new Random(lesson.Seed)));
            if (curve.HeldOutLosses[^1] < lowest)
            {
                (best, lowest, curve.BestEpoch) = ([.. descent.average], curve.HeldOutLosses[^1], epoch);
            }

            lesson.Cancellation.ThrowIfCancellationRequested();
            lesson.Progress.Step(null);
        }

        return new Trained(new() { Weights = { best } }, curve);
    }

    private static Sample[] Repeat(Sample[] days, int times) => [.. Enumerable.Repeat(days, times).SelectMany(x => x)];

    private double Learn(Sample[] days, Random random)
    {
        // A short last batch would be a noisy step. Its days come up in another epoch.
        var batches = days.Chunk(Lanes.Count).Take(Math.Max(1, days.Length / Lanes.Count)).ToList();
        var loss = 0.0;
        foreach (var batch in batches)
        {
            loss += Pass(weights, batch, random);
            tape.Backward();
            Step(tape.Gradient);
        }

        return loss / batches.Sum(batch => batch.Length);
    }

    private double Judge(Sample[] days, Random random) =>
        days.Chunk(Lanes.Count).Sum(batch => Pass(average, batch, random)) / days.Length;

    private double Pass(float[] at, Sample[] batch, Random random)
    {
        (tape.Weights, tape.Noise) = (at, at == weights ? random : null);
        tape.Rewind();
        network.AddLoss(tape, batch, random);
        return tape.Loss / batch[0].PeriodCount;
    }

    private void Step(float[] gradient)
    {
        // At unit length, one wild batch counts no more than any other.
        var length = TensorPrimitives.Norm(gradient);
        if (!float.IsNormal(length))
        {
            return;
        }

        stepCount++;
        var rate = Rate * MathF.Sqrt(1 - MathF.Pow(0.99f, stepCount)) / (1 - MathF.Pow(0.9f, stepCount));
        var share = Math.Max(Averaging, 1f / stepCount);
        for (var i = 0; i < weights.Length; i++)
        {
            // The small term keeps the moments of a dead unit from becoming subnormal, which is slow.
            var slope = (gradient[i] / length) + 1e-15f;
            momentum[i] += 0.1f * (slope - momentum[i]);
            energy[i] += 0.01f * ((slope * slope) - energy[i]);
            weights[i] -= (rate * momentum[i] / (MathF.Sqrt(energy[i]) + 1e-7f)) + (Rate * Decay * weights[i]);
            average[i] += share * (weights[i] - average[i]);
        }
    }
}
