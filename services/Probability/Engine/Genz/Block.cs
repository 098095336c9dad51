namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>The kernel takes a block of points through one variable at a time. A row has a number for each.</summary>
internal static class Block
{
    /// <summary>Vectors in a row: enough to keep the processor busy, and few enough to stay in its cache.</summary>
    public const int Vectors = 16;

    [MethodImpl(AggressiveInlining)]
    public static Span<T> Row<T>(this Span<T> rows, int row) => rows.Slice(row * Vectors, Vectors);
}
