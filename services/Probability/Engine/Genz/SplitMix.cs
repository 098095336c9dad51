namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>SplitMix64 (Steele, Lea and Flood). Unlike <see cref="Random"/>, it is the same on every runtime.</summary>
internal static class SplitMix
{
    /// <summary>The number at one position of a seed's stream.</summary>
    public static ulong At(ulong seed, int position)
    {
        var bits = seed + (((ulong)position + 1) * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
