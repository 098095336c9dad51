using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine;

/// <summary>What to compute, and how accurately.</summary>
public sealed record RectangleOptions
{
    /// <summary>Where Genz's method stops when neither tolerance is given.</summary>
    public const double DefaultAbsoluteTolerance = 1e-4;

    /// <summary>How to compute the probability.</summary>
    public ProbabilityMethod Method { get; init; }

    /// <summary>
    /// Stop when the error bound is at most this. With neither tolerance, Genz's method stops at
    /// <see cref="DefaultAbsoluteTolerance"/> and the recursion works to its full accuracy.
    /// </summary>
    public double? AbsoluteTolerance { get; init; }

    /// <summary>Stop when the error bound is at most this share of the probability. Either tolerance will do.</summary>
    public double? RelativeTolerance { get; init; }

    /// <summary>Also compute the derivatives with respect to both limits.</summary>
    public bool Gradient { get; init; }

    /// <summary>Seeds Genz's method. A seed gives the same bits on one machine for any number of threads.</summary>
    public uint Seed { get; init; }

    /// <summary>Genz's method uses no more points than this. The default falls as the dimension grows.</summary>
    public int? MaxSampleCount { get; init; }

    /// <summary>Makes Genz's method run one sample of a set size, instead of stopping at a tolerance.</summary>
    public FixedSample? FixedSample { get; init; }

    /// <summary>Computes only one part of the <see cref="FixedSample"/>, to be merged with the others.</summary>
    public Shard? Shard { get; init; }

    /// <summary>The most threads that Genz's method uses. The default is one for each processor.</summary>
    public int? MaxThreadCount { get; init; }

    internal VectorWidth Width { get; init; } = Hardware.WidestVector;

    internal int ThreadCount => MaxThreadCount ?? Environment.ProcessorCount;

    internal bool HasTolerance => AbsoluteTolerance is not null || RelativeTolerance is not null;

    /// <summary>The <see cref="MaxSampleCount"/> when none is given. Up to 16 times this may be asked for.</summary>
    public static int DefaultMaxSampleCount(int dimension) => SampleSizes.Most(dimension) / 16;

    /// <summary>The largest error bound, as a share of the probability, that meets a tolerance.</summary>
    internal double AllowedRelativeError(double logProbability)
    {
        var absolute = HasTolerance ? AbsoluteTolerance : DefaultAbsoluteTolerance;
        return Math.Max(absolute * Math.Exp(-logProbability) ?? 0, RelativeTolerance ?? 0);
    }
}
