using System.Numerics;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Standard normal numbers in vector lanes: xoshiro128+ (Blackman and Vigna), then Box-Muller.</summary>
internal sealed class NormalLanes
{
    private Vector<uint> a;
    private Vector<uint> b;
    private Vector<uint> c;
    private Vector<uint> d;
    private Vector<float> spare;
    private bool hasSpare;

    public NormalLanes(uint seed, int stream)
    {
        var counter = ((ulong)seed << 32) | ((ulong)stream << 16);
        (a, b, c, d) = (Start(), Start(), Start(), Start());

        // The finaliser of SplitMix64 turns consecutive counters into unrelated states.
        Vector<uint> Start()
        {
            var words = new uint[Vector<uint>.Count];
            for (var lane = 0; lane < words.Length; lane++)
            {
                var mixed = ++counter * 0x9E3779B97F4A7C15;
                mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
                mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
                words[lane] = (uint)(mixed >> 32);
            }

            return new Vector<uint>(words);
        }
    }

    public Vector<float> Next()
    {
        hasSpare = !hasSpare;
        if (!hasSpare)
        {
            return spare;
        }

        var radius = Vector.SquareRoot(-2 * Vector.Log(Uniform()));
        var (sine, cosine) = Vector.SinCos(Uniform() * float.Tau);
        spare = radius * cosine;
        return radius * sine;
    }

    /// <summary>Above 0 and at most 1.</summary>
    public Vector<float> Uniform()
    {
        var bits = a + d;
        var shifted = b << 9;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 11) | (d >>> 21);
        return (Vector.ConvertToSingle(Vector.AsVectorInt32(bits >>> 1)) + new Vector<float>(0.5f)) / 2147483648f;
    }
}
