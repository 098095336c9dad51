using System.Runtime.Intrinsics;

namespace EnergyMesh.Probability.Engine.Vectors;

internal enum VectorWidth
{
    Bits128,
    Bits256,
    Bits512,
}

internal static class Hardware
{
    public static VectorWidth WidestVector =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;
}
