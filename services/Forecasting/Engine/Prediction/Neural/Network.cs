using System.Numerics;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>The shape of a network and its loss. The weights are kept apart, in one flat array.</summary>
internal abstract class Network
{
    private readonly List<(Layer Layer, double Gain)> layers = [];

    /// <summary>What stored models and training curves call it.</summary>
    public abstract string Name { get; }

    /// <summary>How often an epoch shows each day. More than once suits a loss that draws part of its input.</summary>
    public virtual int Showings => 1;

    public int WeightCount => layers.Count == 0 ? 0 : layers[^1].Layer.End;

    /// <summary>Adds the loss on a batch, which has at most one day for each lane, to the tape.</summary>
    public abstract void AddLoss<T>(Tape<T> tape, Sample[] days, Random random)
        where T : struct, INumber<T>;

    /// <summary>Uniform weights that keep the variance of a layer's input, times its gain, and no biases.</summary>
    public virtual float[] InitialWeights(Random random)
    {
        var weights = new float[WeightCount];
        foreach (var (layer, gain) in layers)
        {
            var reach = gain * Math.Sqrt(3.0 / layer.Inputs);
            for (var i = layer.Offset; i < layer.BiasOffset; i++)
            {
                weights[i] = (float)(reach * ((2 * random.NextDouble()) - 1));
            }
        }

        return weights;
    }

    protected Layer AddLayer(int inputs, int outputs, double gain = 1)
    {
        layers.Add((new Layer(WeightCount, Layer.Padded(inputs), Layer.Padded(outputs)), gain));
        return layers[^1].Layer;
    }

    protected Lstm AddLstm(int inputs, int units, bool reversed = false) =>
        new(AddLayer(inputs, 4 * units), AddLayer(units, 4 * units), reversed);
}
