using System.Runtime.InteropServices;

namespace EnergyMesh.Probability.Engine.Vectors;

/// <summary>Memory that starts on a cache line, so that no vector in it straddles two.</summary>
internal sealed unsafe class AlignedBuffer<T> : IDisposable
    where T : unmanaged
{
    private const int CacheLineBytes = 64;

    private T* start;
    private int length;

    /// <summary>Memory that is not zeroed takes up room only where it is written.</summary>
    public AlignedBuffer(int length, bool isZeroed = true)
    {
        this.length = length;
        start = (T*)NativeMemory.AlignedAlloc((nuint)length * (nuint)sizeof(T), CacheLineBytes);
        if (isZeroed)
        {
            Span.Clear();
        }
    }

    public Span<T> Span => new(start, length);

    public void Dispose()
    {
        NativeMemory.AlignedFree(start);
        start = null;
        length = 0;
    }
}
