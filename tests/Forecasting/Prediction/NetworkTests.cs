using System.Runtime.Intrinsics;
using EnergyMesh.Forecasting.Engine.Prediction;

namespace EnergyMesh.Forecasting.Tests.Prediction;

public sealed class NetworkTests
{
    private const int FeatureCount = 8;
    private const int PeriodCount = 12;

    private readonly Random random = new(1);

    [Theory]
    [InlineData("flow")]
    [InlineData("LSTM")]
    [InlineData("encoder-decoder")]
    public void Every_weights_gradient_agrees_with_finite_differences(string name)
    {
        const double Step = 1e-6;
        double[] levels = [0.1, 0.5, 0.9];
        Network[] networks =
            [new Flow(FeatureCount, levels), new QuantileLstm(FeatureCount, levels), new EncoderDecoder(FeatureCount)];
        var network = networks.Single(one => one.Name == name);
        var weights = network.InitialWeights(random).Select(weight => weight + (0.2 * Uniform())).ToArray();
        Sample[] days = [RandomDay(), RandomDay(), RandomDay()];
        var tape = new Tape<double>(weights);

        Loss(0, 0);
        tape.Backward();

        Assert.InRange(tape.Gradient.Count(slope => slope != 0), 0.7 * weights.Length, weights.Length);
        for (var i = 0; i < weights.Length; i++)
        {
            var slope = (Loss(i, Step) - Loss(i, -Step)) / (2 * Step);
            Assert.Equal(slope, tape.Gradient[i], 1e-5 * (0.1 + Math.Abs(slope)));
        }

        double Loss(int i, double change)
        {
            var before = weights[i];
            weights[i] += change;
            tape.Rewind();
            network.AddLoss(tape, days, new Random(2));
            weights[i] = before;
            return tape.Loss;
        }
    }

    [Theory]
    [InlineData(4, 4)]
    [InlineData(20, 12)]
    public void A_layer_is_the_plain_matrix_product_in_every_lane(int inputs, int outputs)
    {
        var layer = new Layer(3, inputs, outputs);
        var (weights, x) = (Numbers(layer.End), Lanewise(inputs));
        var y = new Vector512<float>[outputs];

        layer.Apply<float>(weights, x, y);

        for (var i = 0; i < outputs * Lanes.Count; i++)
        {
            var (o, lane) = Math.DivRem(i, Lanes.Count);
            var product = x.Select((input, j) => weights[3 + (j * outputs) + o] * input[lane]).Sum();
            Assert.Equal(product + weights[layer.BiasOffset + o], y[o][lane], 1e-5);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sampling_undoes_a_flow_step_also_across_a_night(bool reversed)
    {
        var (step, tape) = RandomStep(reversed);
        var lit = Enumerable.Range(0, PeriodCount).Select(t => t is 7 or 8 ? 0f : 1).ToArray();
        var x = tape.Input(PeriodCount, 1, [[.. Numbers(PeriodCount).Zip(lit, (value, flag) => value * flag)]]);
        var context = tape.Input(PeriodCount, 4, [Numbers(4 * PeriodCount)]);
        var path = step.Normalize(tape, x, context, tape.Input(PeriodCount, 1, [lit])).Values.ToArray();
        Assert.NotEqual(x.Values.ToArray(), path);

        step.Invert(tape.Weights, path, context, lit);

        Assert.All(path, (value, t) => Assert.Equal(x.Values[t][0], value[0], 1e-4));
    }

    [Fact]
    public void The_density_of_a_flow_step_over_two_periods_integrates_to_one()
    {
        const double Spacing = 0.2;
        var (step, tape) = RandomStep(reversed: false);
        var context = Numbers(8);
        var grid = Enumerable.Range(-70, 141).Select(i => (float)(i * Spacing)).ToList();

        var mass = grid.Sum(first => grid.Sum(second => Density(first, second))) * Spacing * Spacing;

        Assert.Equal(1, mass, 0.002);

        double Density(float first, float second)
        {
            tape.Rewind();
            var x = tape.Input(2, 1, [[first, second]]);
            var z = step.Normalize(tape, x, tape.Input(2, 4, [context]), tape.Input(2, 1, [[1, 1]])).Values;
            return Math.Exp(-tape.Loss - (((z[0][0] * z[0][0]) + (z[1][0] * z[1][0])) / 2)) / (2 * Math.PI);
        }
    }

    private (FlowStep Step, Tape<float> Tape) RandomStep(bool reversed)
    {
        var hidden = new Layer(0, 4 + FlowStep.MemoryCount, 8);
        var head = new Layer(hidden.End, 8, 4);
        return (new FlowStep(hidden, head, reversed), new Tape<float>([.. Numbers(head.End).Select(w => 0.4f * w)]));
    }

    // With a night and a missing measurement.
    private Sample RandomDay()
    {
        float[] measured = [.. Numbers(PeriodCount).Select((x, t) => t == 5 ? float.NaN : Math.Abs(x))];
        float[] ceilings = [.. Numbers(PeriodCount).Select((x, t) => t == 9 ? 0 : 0.7f + (0.2f * x))];
        return new Sample(new Day(Plants.Start, measured, []), Numbers(PeriodCount * FeatureCount), ceilings);
    }

    private float Uniform() => (2 * random.NextSingle()) - 1;

    private float[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => Uniform())];

    private Vector512<float>[] Lanewise(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Vector512.Create(Numbers(Lanes.Count)))];
}
