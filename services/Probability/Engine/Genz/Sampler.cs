using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>A growing sample of the integrand, computed on all cores.</summary>
/// <remarks>
/// Each shift's blocks are dealt to a fixed number of strands. A strand adds its blocks in order to a tally of its
/// own, and tallies are merged in order, so no bit of the result depends on which thread ran what.
/// </remarks>
internal sealed class Sampler<T>
    where T : unmanaged, ILanes<T>
{
    private const int StrandsPerShift = 4;
    private const int StrandCount = SampleSizes.ShiftCount * StrandsPerShift;

    private readonly Integrand<T> integrand;
    private readonly Lattice[] lattices;
    private readonly Tally[] tallies;
    private readonly ParallelOptions parallelism;
    private readonly int gradientLength;
    private int blocksPerShift;

    public Sampler(IReadOnlyList<Variable> variables, RectangleOptions options, CancellationToken cancellation)
    {
        integrand = new Integrand<T>(variables, options.Gradient);
        gradientLength = options.Gradient ? variables.Count : 0;
        lattices = [.. Enumerable.Range(0, SampleSizes.ShiftCount)
            .Select(shift => new Lattice(variables.Count, options.Seed, shift))];
        tallies = [.. Enumerable.Range(0, StrandCount).Select(_ => new Tally(gradientLength))];
        parallelism = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.MaxThreadCount ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
    }

    /// <summary>Grows the sample to this many points over all shifts, and returns the tally of each shift.</summary>
    public Tally[] GrowTo(int sampleCount)
    {
        var firstBlock = blocksPerShift;
        blocksPerShift = sampleCount / SampleSizes.ShiftCount / ForwardSweep<T>.BlockSize;
        Parallel.For(
            0,
            StrandCount,
            parallelism,
            () => new Workspace<T>(integrand.Variables.Length, keepsTrace: gradientLength > 0),
            (strand, _, work) => RunStrand(strand, firstBlock, work),
            work => work.Dispose());

        var shifts = new Tally[SampleSizes.ShiftCount];
        for (var strand = 0; strand < StrandCount; strand++)
        {
            (shifts[strand / StrandsPerShift] ??= new Tally(gradientLength)).Add(tallies[strand]);
        }

        return shifts;
    }

    private Workspace<T> RunStrand(int strand, int firstBlock, Workspace<T> work)
    {
        var lattice = lattices[strand / StrandsPerShift];
        for (var block = firstBlock + (strand % StrandsPerShift); block < blocksPerShift; block += StrandsPerShift)
        {
            parallelism.CancellationToken.ThrowIfCancellationRequested();
            ForwardSweep<T>.Run(integrand, lattice, block, work, tallies[strand]);
            if (integrand.ReversedLoadings is { } reversedLoadings)
            {
                ReverseSweep<T>.Run(integrand.Variables, reversedLoadings, work, tallies[strand]);
            }
        }

        return work;
    }
}
