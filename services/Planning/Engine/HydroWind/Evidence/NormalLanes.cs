using System.Numerics;
using System.Runtime.CompilerServices;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<float> Next()
    {
        hasSpare = !hasSpare;
        if (!hasSpare)
        {
            return spare;
        }

        (var first, spare) = Pair();
        return first;
    }

    /// <summary>Above 0 and at most 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        var whole = Vector.ConvertToSingle(Vector.AsVectorInt32(bits >>> 1));
        return (whole + new Vector<float>(0.5f)) * (1 / 2147483648f);
    }

    // Vector.SinCos allows for any angle, and would take two thirds of the time. Here half the angle is within a right
    // angle of 0, where six terms of Taylor's series are right to 1e-6.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<float>, Vector<float>) Pair()
    {
        var radius = Vector.SquareRoot(-2 * Vector.Log(Uniform()));
        var half = (Uniform() - new Vector<float>(0.5f)) * float.Pi;
        var square = half * half;
        var sine = half * Series(square, -1f / 6, 1f / 120, -1f / 5040, 1f / 362_880, -1f / 39_916_800);
        var cosine = Series(square, -1f / 2, 1f / 24, -1f / 720, 1f / 40_320, -1f / 3_628_800);
        return (-2 * radius * sine * cosine, radius * ((sine * sine) - (cosine * cosine)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Series(Vector<float> x, float c1, float c2, float c3, float c4, float c5)
    {
        var sum = Vector.MultiplyAddEstimate(x, new Vector<float>(c5), new Vector<float>(c4));
        sum = Vector.MultiplyAddEstimate(x, sum, new Vector<float>(c3));
        sum = Vector.MultiplyAddEstimate(x, sum, new Vector<float>(c2));
        sum = Vector.MultiplyAddEstimate(x, sum, new Vector<float>(c1));
        return Vector.MultiplyAddEstimate(x, sum, Vector<float>.One);
    }
}
