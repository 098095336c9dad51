using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Vectors;
using Lanes = EnergyMesh.Probability.Engine.Vectors.Lanes128<double>;

namespace EnergyMesh.Probability.Engine.Sampling;

/// <summary>The random numbers of one candidate. They depend on the seed and the candidate's number alone.</summary>
internal sealed class RandomStream(uint seed, int candidate)
{
    private readonly ulong key = SplitMix.At(SplitMix.At(seed, 0), candidate);
    private int position;

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => ((SplitMix.At(key, position++) >> 12) + 0.5) / (1L << 52);

    public double Normal()
    {
        Lanes lanes = Uniform();
        Normal<Lanes>.Quantile(new Span<Lanes>(ref lanes));
        return Lanes.Lane(lanes, 0);
    }

    /// <summary>√(χ²/ν).</summary>
    public double Scale(double degreesOfFreedom) => Math.Sqrt(2 * Gamma(degreesOfFreedom / 2) / degreesOfFreedom);

    /// <summary>By the method of Marsaglia and Tsang.</summary>
    public double Gamma(double shape)
    {
        // The method needs a shape of at least 1, and Γ(a) is Γ(a + 1) U^(1/a).
        var d = shape + (2.0 / 3);
        while (true)
        {
            var z = Normal();
            var v = Math.Pow(1 + (z / Math.Sqrt(9 * d)), 3);
            if (v > 0 && Math.Log(Uniform()) < (z * z / 2) + d - (d * v) + (d * Math.Log(v)))
            {
                return d * v * Math.Pow(Uniform(), 1 / shape);
            }
        }
    }
}
