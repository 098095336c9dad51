using System.Numerics;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// The conditional affine autoregressive flow of Dumas et al., appendix VIII-A, trained by maximum likelihood. Its
/// first step sees only the weather. The others see the periods before and after in turn.
/// </summary>
internal sealed class Flow : Network, IQuantileLearner
{
    private const int Width = 24;
    private const int ContextWidth = 8;
    private const int StepWidth = 12;
    private const int StepCount = 2;
    private const int SampleCount = 256;

    // Targets are centred and stretched to about unit variance.
    private const float Centre = 0.5f;
    private const float Stretch = 4;

    // A clear day is so smooth, and a calm one so exactly zero, that its density would have no bound without noise.
    private const float Blur = 0.05f;

    // Given its neighbours, a period says little about the weather's effect, yet quantiles depend on just that. So the
    // likelihood of the first step alone, with periods taken as independent, is added with this weight.
    private const double MarginalWeight = 2;

    private readonly double[] levels;
    private readonly Layer embedding;
    private readonly Layer hidden;
    private readonly Layer first;
    private readonly Layer summary;
    private readonly FlowStep[] steps;

    public Flow(int featureCount, double[] levels)
    {
        this.levels = levels;
        embedding = AddLayer(featureCount, Width, gain: 0.5);
        hidden = AddLayer(Width, Width);
        first = AddLayer(Width, 2, gain: 0.1);
        summary = AddLayer(Width, ContextWidth);
        steps = [.. Enumerable.Range(0, StepCount).Select(step => new FlowStep(
            AddLayer(ContextWidth + FlowStep.MemoryCount, StepWidth),
            AddLayer(StepWidth, 2, gain: 0.1),
            Reversed: step % 2 == 1))];
    }

    public override string Name => "flow";

    public Trained Train(Lesson lesson) => Descent.Train(this, lesson);

    public override void AddLoss<T>(Tape<T> tape, Sample[] days, Random random)
    {
        var x = tape.Input(days[0].PeriodCount, 1, days.Select(day => Array.ConvertAll(day.Targets, Blurred)));
        var known = tape.Input(x.Length, 1, days.Select(day => Array.ConvertAll(day.Weights, w => w > 0 ? 1f : 0)));
        var (moves, context) = Condition(tape, days);
        var z = FlowStep.Affine(tape, x, moves, known, 1 + MarginalWeight);
        AddGaussianLoss(tape, z, MarginalWeight);
        AddGaussianLoss(tape, steps.Aggregate(z, (path, step) => step.Normalize(tape, path, context, known)), 1);

        float Blurred(float target) => Stretch * (target - Centre + (Blur * ((2 * random.NextSingle()) - 1)));
    }

    public float[][] Forecast(Member member, Sample[] days, CancellationToken cancellation)
    {
        var tape = new Tape<float>([.. member.Weights]);
        var noise = Noise(days[0].PeriodCount, new Random(BitConverter.SingleToInt32Bits(member.Weights[0]) >>> 1));
        return Array.ConvertAll(days, day =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Quantiles(Draw(tape, day, noise), day.Ceilings);
        });
    }

    /// <summary>Carries paths of Gaussian noise back through the steps, to paths of generation.</summary>
    internal Vector512<float>[][] Draw(Tape<float> tape, Sample day, Vector512<float>[][] noise)
    {
        tape.Rewind();
        var (moves, context) = Condition(tape, [.. Enumerable.Repeat(day, Lanes.Count)]);
        return Array.ConvertAll(noise, draws =>
        {
            var path = draws.ToArray();
            foreach (var step in steps.Reverse())
            {
                step.Invert(tape.Weights, path, context, day.Ceilings);
            }

            for (var t = 0; t < path.Length; t++)
            {
                var x = FlowStep.Restore(path[t], moves.ValuesAt(t)[0], moves.ValuesAt(t)[1]);
                path[t] = (x / Stretch) + Vector512.Create(Centre);
            }

            return path;
        });
    }

    private static void AddGaussianLoss<T>(Tape<T> tape, Signal<T> z, double weight)
        where T : struct, INumber<T>
    {
        for (var t = 0; t < z.Length; t++)
        {
            z.Gradients[t] += Lanes.All<T>(weight) * z.Values[t];
            tape.AddLoss(Lanes.All<T>(weight / 2) * z.Values[t] * z.Values[t]);
        }
    }

    // A Latin hypercube. It is the same for all days, so a day's forecast does not depend on what else is asked.
    private static Vector512<float>[][] Noise(int periodCount, Random random)
    {
        var scores = Enumerable.Range(0, SampleCount)
            .Select(i => (float)Normal.InvCDF(0, 1, (i + 0.5) / SampleCount))
            .ToArray();
        var paths = scores.Chunk(Lanes.Count).Select(_ => new Vector512<float>[periodCount]).ToArray();
        for (var t = 0; t < periodCount; t++)
        {
            random.Shuffle(scores);
            for (var block = 0; block < paths.Length; block++)
            {
                paths[block][t] = Vector512.Create(scores, block * Lanes.Count);
            }
        }

        return paths;
    }

    private float[] Quantiles(Vector512<float>[][] paths, float[] ceilings)
    {
        var (quantiles, draws) = (new float[ceilings.Length * levels.Length], new float[SampleCount]);
        foreach (var t in Enumerable.Range(0, ceilings.Length).Where(t => ceilings[t] > 0))
        {
            for (var block = 0; block < paths.Length; block++)
            {
                paths[block][t].CopyTo(draws, block * Lanes.Count);
            }

            Empirical.Quantiles(draws, levels, quantiles.AsSpan(t * levels.Length));
        }

        return quantiles;
    }

    private (Signal<T> Moves, Signal<T> Context) Condition<T>(Tape<T> tape, Sample[] days)
        where T : struct, INumber<T>
    {
        var features = tape.Input(days[0].PeriodCount, embedding.Inputs, days.Select(day => day.Features));
        tape.Jitter(features);
        var weather = tape.Rectified(hidden, tape.Rectified(embedding, features));
        return (tape.Linear(first, weather), tape.Linear(summary, weather));
    }
}
