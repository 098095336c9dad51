using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A growing sample of one plan's integrand.</summary>
internal abstract class Sampler(Plan plan, bool isSingle, bool isFixed)
{
    private readonly List<Round> rounds = [];

    /// <summary>A fixed sample does without, since the merging of its shards knows only their tallies.</summary>
    private readonly double leastProbability = isFixed ? 0 : plan.LeastProbability();
    private readonly bool hasCliff = !isFixed && plan.HasCliff();

    public Plan Plan => plan;

    /// <summary>The estimate of the last round.</summary>
    public Estimate Estimate { get; private set; } = new(double.NegativeInfinity, 1, null);

    /// <summary>The part of the relative error bound that no larger sample would reduce.</summary>
    public double Rounding => Precision.RelativeRounding(isSingle, plan.Dimension, Estimate.LogProbability);

    public static Sampler For(Plan plan, RectangleOptions options, CancellationToken cancellation) =>
        (options.Width, Precision.SingleSuffices(plan, options)) switch
        {
            (VectorWidth.Bits512, true) => new Sampler<Lanes512<float>>(plan, options, cancellation),
            (VectorWidth.Bits512, false) => new Sampler<Lanes512<double>>(plan, options, cancellation),
            (VectorWidth.Bits256, true) => new Sampler<Lanes256<float>>(plan, options, cancellation),
            (VectorWidth.Bits256, false) => new Sampler<Lanes256<double>>(plan, options, cancellation),
            (_, true) => new Sampler<Lanes128<float>>(plan, options, cancellation),
            (_, false) => new Sampler<Lanes128<double>>(plan, options, cancellation),
        };

    /// <summary>Grows the sample to this many points over all shifts.</summary>
    public Sampler GrowTo(int sampleCount)
    {
        var tallies = Run(sampleCount / SampleSizes.ShiftCount);
        var estimate = Shifts.Combine(tallies, plan.Dimension, isSingle, leastProbability, hasCliff);
        rounds.AddRange(estimate.Rounds);
        Estimate = estimate with
        {
            Order = plan.Separation.Order,
            Tilt = plan.Tilt.ToArray(plan.Dimension),
            Rounds = [.. rounds],
        };
        return this;
    }

    protected abstract ShiftTally[] Run(int pointsPerShift);
}

/// <summary>Computes the sample on all cores.</summary>
/// <remarks>
/// Each shift's blocks are dealt to a fixed number of strands. A strand adds its blocks in order to a tally of its
/// own, and tallies are merged in order, so no bit of the result depends on which thread ran what.
/// </remarks>
internal sealed class Sampler<T> : Sampler
    where T : unmanaged, ILanes<T>
{
    private const int StrandsPerShift = 4;

    /// <summary>Fewer rows of a block than this are done before another thread would have woken.</summary>
    private const int LeastSharedRows = 500;

    private readonly Integrand<T> integrand;
    private readonly int[] shifts;
    private readonly Lattice[] lattices;
    private readonly Tally[] tallies;
    private readonly int threadCount;
    private readonly int gradientLength;
    private readonly CancellationToken cancellation;
    private int blocksPerShift;
    private int strandsTaken;

    public Sampler(Plan plan, RectangleOptions options, CancellationToken cancellation)
        : base(plan, T.IsSingle, options.FixedSample is not null)
    {
        integrand = new Integrand<T>(plan, options.Gradient);
        gradientLength = options.Gradient ? plan.Dimension : 0;
        shifts = (options.Shard ?? new Shard(0, 1)).Shifts;
        var coordinateCount = integrand.Variables.Length + (plan.IsStudent ? 1 : 0);
        lattices = Array.ConvertAll(shifts, shift => new Lattice(coordinateCount, options.Seed, shift));
        tallies = [.. Enumerable.Range(0, shifts.Length * StrandsPerShift).Select(_ => new Tally(gradientLength))];
        threadCount = Math.Min(options.ThreadCount, tallies.Length);
        this.cancellation = cancellation;
    }

    protected override ShiftTally[] Run(int pointsPerShift)
    {
        var firstBlock = blocksPerShift;
        blocksPerShift = pointsPerShift / ForwardSweep<T>.BlockSize;
        strandsTaken = 0;
        var rowCount = (long)(blocksPerShift - firstBlock) * shifts.Length * integrand.ConstraintCount;
        if (threadCount == 1 || rowCount < LeastSharedRows)
        {
            RunStrands(firstBlock);
        }
        else
        {
            var parallelism = new ParallelOptions { CancellationToken = cancellation };
            Parallel.For(0, threadCount, parallelism, _ => RunStrands(firstBlock));
        }

        var sums = new ShiftTally[shifts.Length];
        for (var s = 0; s < sums.Length; s++)
        {
            var sum = new Tally(gradientLength);
            foreach (var tally in tallies.AsSpan(s * StrandsPerShift, StrandsPerShift))
            {
                sum.Add(tally);
            }

            sums[s] = sum.OfShift(shifts[s], pointsPerShift);
        }

        return sums;
    }

    [MethodImpl(AggressiveOptimization)]
    private void RunStrands(int firstBlock)
    {
        using var work = new Workspace<T>(integrand);
        for (int strand; (strand = Interlocked.Increment(ref strandsTaken) - 1) < tallies.Length;)
        {
            // Neighbouring tallies share a cache line, so a thread works on one that it has allocated itself.
            var tally = new Tally(gradientLength);
            var lattice = lattices[strand / StrandsPerShift];
            for (var block = firstBlock + (strand % StrandsPerShift); block < blocksPerShift; block += StrandsPerShift)
            {
                cancellation.ThrowIfCancellationRequested();
                ForwardSweep<T>.Run(integrand, lattice, block, work, tally);
                if (gradientLength > 0)
                {
                    ReverseSweep<T>.Run(integrand, work, tally);
                }
            }

            tallies[strand].Add(tally);
        }
    }
}
