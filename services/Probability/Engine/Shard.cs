using EnergyMesh.Probability.Engine.Genz;

namespace EnergyMesh.Probability.Engine;

/// <summary>One of several independent parts of a <see cref="FixedSample"/>: some of its random shifts.</summary>
/// <param name="Index">Which part, from 0.</param>
/// <param name="Count">The number of parts, at most <see cref="MaxCount"/>.</param>
public sealed record Shard(int Index, int Count)
{
    /// <summary>A sample has this many shifts, and a part has at least one.</summary>
    public const int MaxCount = SampleSizes.ShiftCount;

    internal int[] Shifts => [.. Enumerable.Range(0, MaxCount).Where(shift => shift % Count == Index)];
}
