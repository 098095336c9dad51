using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>A vector for each period and unit, by period, and the derivative of the loss by each.</summary>
internal sealed class Signal<T>
    where T : struct
{
    private const int VectorBytes = 64;

    private readonly byte[] memory;
    private readonly int start;
    private readonly int size;

    public Signal(int length, int width)
    {
        (Length, Width, size) = (length, width, length * width * VectorBytes);

        // A vector that straddles two cache lines takes two loads.
        memory = GC.AllocateArray<byte>((2 * size) + VectorBytes, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (VectorBytes - 1));
    }

    public int Length { get; }

    public int Width { get; }

    /// <summary>Data, whose gradient no one needs.</summary>
    public bool IsInput { get; set; }

    public Span<Vector512<T>> Values => MemoryMarshal.Cast<byte, Vector512<T>>(memory.AsSpan(start, size));

    public Span<Vector512<T>> Gradients => MemoryMarshal.Cast<byte, Vector512<T>>(memory.AsSpan(start + size, size));

    public Span<Vector512<T>> ValuesAt(int period) => Values.Slice(period * Width, Width);

    public Span<Vector512<T>> GradientsAt(int period) => Gradients.Slice(period * Width, Width);
}
