using System.Numerics;
using System.Runtime.Intrinsics;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// The intraday model of Dumas et al., appendix VIII-C, trained on the squared error. An LSTM encodes the last four
/// hours of measurements beside their weather, and a perceptron decodes its state with each later period's weather.
/// What it decodes is a correction to a forecast from the weather alone, whose misses so far it is also told.
/// </summary>
internal sealed class EncoderDecoder : Network, ILearner
{
    private const int Units = 8;
    private const int Width = 24;
    private const int Horizons = Issue.HorizonCount;
    private const float Centre = 0.5f;

    private readonly Layer embedding;
    private readonly Layer hidden;
    private readonly Layer expectation;
    private readonly Lstm encoder;
    private readonly Layer decoder;
    private readonly Layer head;

    public EncoderDecoder(int featureCount)
    {
        embedding = AddLayer(featureCount, Width, gain: 0.5);
        hidden = AddLayer(Width, Width);
        expectation = AddLayer(Width, 1, gain: 0.1);
        encoder = AddLstm(Width + Issue.ReadingWidth, Units);
        decoder = AddLayer(Width + (3 * Horizons) + Units, Width / 2);
        head = AddLayer((Width / 2) + (2 * Horizons), 1, gain: 0.1);
    }

    public override string Name => "encoder-decoder";

    public override int Showings => 3;

    public Trained Train(Lesson lesson) => Descent.Train(this, lesson);

    /// <summary>It starts by carrying the measurements forward, which it would stop too early to learn.</summary>
    public override float[] InitialWeights(Random random)
    {
        var weights = base.InitialWeights(random);
        float[] shares = [0.2f, 0.05f, 0.05f, 0.1f, 0.4f, 0.05f, 0.05f, 0];
        foreach (var (i, share) in shares.Index())
        {
            weights[head.Offset + ((decoder.Outputs + i) * head.Outputs)] = share;
        }

        return weights;
    }

    public override void AddLoss<T>(Tape<T> tape, Sample[] days, Random random)
    {
        var issues = Array.ConvertAll(days, day => new Issue(day, DrawPeriod(day, random)));
        var (expected, corrections) = Run(tape, issues);
        var targets = tape.Input(expected.Length, 1, days.Select(day => day.Targets)).Values;
        var ceilings = tape.Input(expected.Length, 1, days.Select(day => day.Weights)).Values;
        var weights = tape.Input(expected.Length, 1, issues.Select(issue => issue.LossWeights())).Values;
        for (var t = 0; t < expected.Length; t++)
        {
            // The forecast from the weather alone has a loss of its own, or its misses would mean nothing.
            var miss = expected.ValuesAt(t)[0] + Lanes.All<T>(Centre) - targets[t];
            var error = miss + corrections.ValuesAt(t)[0];
            var missSlope = Lanes.All<T>(0.3) * ceilings[t] * ceilings[t] * miss;
            var errorSlope = weights[t] * error;
            expected.GradientsAt(t)[0] = missSlope + errorSlope;
            corrections.GradientsAt(t)[0] = errorSlope;
            tape.AddLoss(Lanes.All<T>(0.5) * ((missSlope * miss) + (errorSlope * error)));
        }
    }

    /// <summary>The members' mean, as shares of capacity. It has no meaning before an issue's first period.</summary>
    public float[][] Forecast(IReadOnlyList<Member> members, Issue[] issues, CancellationToken cancellation)
    {
        var sums = Array.ConvertAll(issues, issue => new float[issue.Day.PeriodCount]);
        var tape = new Tape<float>([]);
        foreach (var member in members)
        {
            tape.Weights = [.. member.Weights];
            foreach (var (batch, into) in issues.Chunk(Lanes.Count).Zip(sums.Chunk(Lanes.Count)))
            {
                cancellation.ThrowIfCancellationRequested();
                tape.Rewind();
                var (expected, corrections) = Run(tape, batch);
                for (var i = 0; i < batch.Length * expected.Length; i++)
                {
                    var (lane, t) = Math.DivRem(i, expected.Length);
                    var share = Centre + (expected.ValuesAt(t)[0] + corrections.ValuesAt(t)[0])[lane];
                    into[lane][t] += Math.Clamp(share * batch[lane].Day.Ceilings[t], 0, 1) / members.Count;
                }
            }
        }

        return sums;
    }

    private static int DrawPeriod(Sample day, Random random)
    {
        var known = Enumerable.Range(0, day.PeriodCount).Where(t => day.Weights[t] > 0).ToList();
        return known.Count > 0 ? known[random.Next(known.Count)] : 0;
    }

    /// <summary>
    /// Two ways to carry the measurements forward, for each horizon: their misses persist, or they themselves do. Both
    /// are corrections to the expected values, and fade with the lead time.
    /// </summary>
    private static Signal<T> Carry<T>(Tape<T> tape, Issue[] issues, Signal<T> expected, Signal<T> fades)
        where T : struct, INumber<T>
    {
        var targets = tape.Input(expected.Length, 1, issues.Select(issue => issue.Day.Targets[..issue.First]));
        var pools = tape.Input(expected.Length, Horizons, issues.Select(issue => issue.Pools()));
        var carried = tape.Zeros(expected.Length, 2 * Horizons);
        for (var h = 0; h < Horizons; h++)
        {
            var (measured, foreseen) = (Lanes.All<T>(-Centre), Vector512<T>.Zero);
            for (var t = 0; t < expected.Length; t++)
            {
                measured += pools.ValuesAt(t)[h] * targets.Values[t];
                foreseen += pools.ValuesAt(t)[h] * expected.ValuesAt(t)[0];
            }

            for (var t = 0; t < expected.Length; t++)
            {
                carried.ValuesAt(t)[h] = fades.ValuesAt(t)[h] * (measured - foreseen);
                carried.ValuesAt(t)[Horizons + h] = fades.ValuesAt(t)[h] * (measured - expected.ValuesAt(t)[0]);
            }
        }

        tape.Record(() =>
        {
            for (var h = 0; h < Horizons; h++)
            {
                var slope = Vector512<T>.Zero;
                for (var t = 0; t < expected.Length; t++)
                {
                    slope += fades.ValuesAt(t)[h] * carried.GradientsAt(t)[h];
                }

                for (var t = 0; t < expected.Length; t++)
                {
                    expected.GradientsAt(t)[0] -= (pools.ValuesAt(t)[h] * slope)
                        + (fades.ValuesAt(t)[h] * carried.GradientsAt(t)[Horizons + h]);
                }
            }
        });
        return carried;
    }

    private (Signal<T> Expected, Signal<T> Corrections) Run<T>(Tape<T> tape, Issue[] issues)
        where T : struct, INumber<T>
    {
        var (periodCount, length) = (issues[0].Day.PeriodCount, issues[0].WindowLength);
        var features = tape.Input(periodCount, embedding.Inputs, issues.Select(issue => issue.Day.Features));
        var pastFeatures = tape.Input(length, embedding.Inputs, issues.Select(issue => issue.PastWeather()));
        var readings = tape.Input(length, Issue.ReadingWidth, issues.Select(issue => issue.Readings()));
        var fades = tape.Input(periodCount, Horizons, issues.Select(issue => issue.Fades()));
        tape.Jitter(features);
        tape.Jitter(pastFeatures);

        var weather = tape.Rectified(hidden, tape.Rectified(embedding, features));
        var expected = tape.Linear(expectation, weather);
        var carried = Carry(tape, issues, expected, fades);
        var states = encoder.Run(tape, tape.Join(tape.Rectified(embedding, pastFeatures), readings));
        var known = tape.Join(tape.Join(weather, tape.Join(carried, fades)), states, lastOnly: true);
        return (expected, tape.Linear(head, tape.Join(tape.Rectified(decoder, known), carried)));
    }
}
