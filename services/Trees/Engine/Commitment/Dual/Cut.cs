using System.Numerics.Tensors;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// A schedule of one group of units or plants, or a mix of such schedules. At any multipliers y, the group's part of
/// the dual function is at most Cost - y · Supply.
/// </summary>
internal sealed class Cut(int dimension, int decisionCount)
{
    public double Cost { get; set; }

    public double[] Supply { get; } = new double[dimension];

    /// <summary>For each member and node: whether a unit runs, or a plant's net output.</summary>
    public float[] Decisions { get; } = new float[decisionCount];

    public double ValueAt(double[] multipliers) => Cost - TensorPrimitives.Dot<double>(Supply, multipliers);

    public bool IsSameAs(Cut? other) => other?.Cost == Cost && other.Supply.SequenceEqual(Supply);

    public void Clear()
    {
        Cost = 0;
        Array.Clear(Supply);
        Array.Clear(Decisions);
    }

    /// <summary>Moves a share of the way to another cut.</summary>
    public void Blend(Cut other, double share)
    {
        Cost += share * (other.Cost - Cost);
        TensorPrimitives.Lerp<double>(Supply, other.Supply, share, Supply);
        TensorPrimitives.Lerp<float>(Decisions, other.Decisions, (float)share, Decisions);
    }
}
