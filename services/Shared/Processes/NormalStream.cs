namespace EnergyMesh.Processes;

/// <summary>Standard normal numbers from SplitMix64 by Marsaglia's polar method, one stream for each index.</summary>
internal sealed class NormalStream(uint seed, int index)
{
    private ulong state = Mix(((ulong)seed << 32) | (uint)index);
    private double? spare;

    public void Fill(Span<double> values)
    {
        foreach (ref var value in values)
        {
            (value, spare) = spare is { } kept ? (kept, default(double?)) : Pair();
        }
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private (double, double) Pair()
    {
        while (true)
        {
            var (x, y) = (Signed(), Signed());
            var square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                var stretch = Math.Sqrt(-2 * Math.Log(square) / square);
                return (x * stretch, y * stretch);
            }
        }
    }

    private double Signed()
    {
        state += 0x9E3779B97F4A7C15;
        return (long)Mix(state) / -(double)long.MinValue;
    }
}
