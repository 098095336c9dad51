using System.Numerics;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>The sample sizes of Genz's method, counted over all shifts. Each is a power of two.</summary>
internal static class SampleSizes
{
    /// <summary>Independent random shifts of the lattice. Their spread gives the error bound.</summary>
    public const int ShiftCount = 16;

    /// <summary>One block of the widest doubles for each shift.</summary>
    public const int Least = ShiftCount * 128;

    /// <summary>A smaller sample is too likely to look converged by chance.</summary>
    public const int FirstRound = 4 * Least;

    /// <summary>The sizes of the first round and of the last one allowed. Each round doubles the sample.</summary>
    public static (int First, int Last) For(RectangleOptions options, int dimension)
    {
        if (options.FixedSample is { } sample)
        {
            var size = Math.Max(Least, (int)BitOperations.RoundUpToPowerOf2((uint)sample.SampleCount));
            return (size, size);
        }

        var last = RoundDown(options.MaxSampleCount ?? RectangleOptions.DefaultMaxSampleCount(dimension));
        return (Math.Min(FirstRound, last), last);
    }

    /// <summary>Bounds the time of a call. A point costs about n (n + 200) operations.</summary>
    public static int Most(int dimension)
    {
        double n = Math.Min(dimension, Gaussian.MaxDenseDimension);
        return RoundDown((int)Math.Min(4e13 / (n * (n + 200)), int.MaxValue));
    }

    private static int RoundDown(int count) => 1 << BitOperations.Log2((uint)count);
}
