using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.Engine.Genz;
using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Tests.Genz;

public sealed class SamplerTests
{
    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    public void Any_number_of_threads_gives_the_same_bits(double tolerance)
    {
        var options = ByGenz with { Gradient = true, AbsoluteTolerance = tolerance, MaxSampleCount = 1 << 16 };

        Assert.Equal(Numbers(1, seed: 7), Numbers(2, seed: 7));
        Assert.Equal(Numbers(1, seed: 7), Numbers(13, seed: 7));
        Assert.NotEqual(Numbers(1, seed: 7), Numbers(1, seed: 8));

        double[] Numbers(int threads, uint seed)
        {
            var varied = options with { MaxThreadCount = threads, Seed = seed };
            var result = StandardChain(20, 0.9).Probability(Repeat(20, -1), Repeat(20, 2), varied, Token);
            return [result.Value, result.ErrorBound, .. result.LowerGradient, .. result.UpperGradient];
        }
    }

    [Fact]
    public void A_factorisation_that_threads_share_has_the_same_bits()
    {
        var correlation = Correlation.OfChain(Repeat(749, 0.99));
        var rectangle = StandardRectangle.Of([], Series(750, i => 3 + Math.Cos(i)), new double[750], Repeat(750, 1));

        Assert.Equal(LastLoadings(threadCount: 1), LastLoadings(threadCount: 3));

        double[] LastLoadings(int threadCount) =>
            new Separation(correlation, rectangle, null, Token, threadCount).Constraints[^1].Loadings;
    }

    [Fact]
    public void The_sweeps_allocate_nothing()
    {
        Assert.Equal(0, BytesAllocated<Lanes512<float>>());
        Assert.Equal(0, BytesAllocated<Lanes256<double>>());
    }

    [Fact]
    public void Cancellation_stops_a_sample_that_would_take_minutes()
    {
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        var options = ByGenz with { FixedSample = new FixedSample(1 << 30) };

        Assert.Throws<OperationCanceledException>(
            () => StandardChain(100, 0.9).Probability(Repeat(100, -1), [], options, source.Token));
    }

    [Fact]
    public void The_lattice_is_better_than_those_with_random_generators()
    {
        var random = new Random(1);
        var rivals = Series(20, _ => SquaredError([.. Series(10, _ => random.Next() | 1).Select(z => (uint)z)]));

        Assert.InRange(SquaredError(LatticeGenerators.First(10)[..10]), 0, rivals.Min());

        // The worst-case error of 4,096 points, straight from its definition.
        static double SquaredError(uint[] generators) => Series(4096, k => generators
            .Select(z => (double)(z * (long)k % 4096) / 4096)
            .Select((x, j) => 1 + (2 * Math.Pow(j + 1, -0.8) * ((x * x) - x + (1.0 / 6))))
            .Aggregate((product, factor) => product * factor)).Average() - 1;
    }

    private static long BytesAllocated<T>()
        where T : unmanaged, ILanes<T>
    {
        var positive = new Interval(0, Infinity, Infinity);
        Interval[] rectangle = [new(-1, 1, 2), new(0, 1e-9, 1e-9), positive, positive, positive, positive];
        var separation = new Separation(Correlation.OfChain(Repeat(5, 0.5)), rectangle, null, Token);
        var integrand = new Integrand<T>(new Plan(separation, Tilt.None, 4), gradient: true);
        var (lattice, tally) = (new Lattice(7, seed: 0, shiftIndex: 0), new Tally(6));
        using var work = new Workspace<T>(integrand);
        Sweep(0);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var block = 1; block < 20; block++)
        {
            Sweep(block);
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;

        void Sweep(int block)
        {
            ForwardSweep<T>.Run(integrand, lattice, block, work, tally);
            ReverseSweep<T>.Run(integrand, work, tally);
        }
    }
}
