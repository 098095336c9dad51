namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>
/// A randomly shifted rank-1 lattice sequence: coordinate j of point k is the fraction of
/// z[j] × (k with its bits mirrored about the binary point) + shift[j]. Its first 2^m points are a lattice for
/// every m, so a sample can be doubled without losing a point.
/// </summary>
internal sealed class Lattice
{
    private const double Unit = 1.0 / (1L << 32);

    private readonly uint[] generators;
    private readonly uint[] shifts;

    public Lattice(int dimension, uint seed, int shiftIndex)
    {
        generators = LatticeGenerators.First(dimension);
        shifts = new uint[dimension];
        var stream = SplitMix.At(seed, shiftIndex);
        for (var j = 0; j < dimension; j++)
        {
            shifts[j] = (uint)SplitMix.At(stream, j);
        }
    }

    /// <summary>The mirrored index of point k, as a 32-bit fraction.</summary>
    public static uint Phase(int k)
    {
        var phase = 0u;
        for (var bit = 1u << 31; k != 0; bit >>= 1, k >>= 1)
        {
            phase |= (k & 1) == 0 ? 0 : bit;
        }

        return phase;
    }

    /// <summary>
    /// An aligned block of 2^m points is, in each coordinate, the fractions of Start + i × Step for i below 2^m.
    /// </summary>
    public (double Start, double Step) Block(int coordinate, uint phase, int size)
    {
        var generator = generators[coordinate];
        var start = unchecked((generator * phase) + shifts[coordinate]);
        return (start * Unit, (double)(generator & (size - 1)) / size);
    }
}
