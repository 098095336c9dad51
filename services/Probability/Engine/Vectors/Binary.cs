namespace EnergyMesh.Probability.Engine.Vectors;

/// <summary>Powers and logarithms to base 2, without branches.</summary>
internal static class Binary<T>
    where T : unmanaged, ILanes<T>
{
    private static int MantissaBits
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? 23 : 52;
    }

    private static double ExponentBias
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? 127 : 1023;
    }

    /// <summary>Adding this to a small number leaves its nearest integer in the lowest bits of the sum.</summary>
    private static double IntegerShift
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IsSingle ? 1 << 23 : 1L << 52;
    }

    /// <summary>2^x. It levels off just above the subnormal numbers, which are slow, and must not overflow.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2(T x)
    {
        x = T.Max(x, T.IsSingle ? -120 : -1010);
        T shift = IntegerShift + ExponentBias;
        var biased = x + shift;
        var fraction = x - (biased - shift);
        var power = T.IsSingle ? SingleFits<T>.Exp2(fraction) : DoubleFits<T>.Exp2(fraction);
        return power * (biased << MantissaBits);
    }

    /// <summary>log₂ x for a positive, normal x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log2(T x)
    {
        // x = 2^exponent (1 + s) / (1 - s), with the second factor between √½ and √2.
        var exponent = Exponent(x * 1.4142135623730951);
        var power = PowerOfTwo(exponent);
        var s = (x - power) / (x + power);
        var ratio = T.IsSingle ? SingleFits<T>.Log2Ratio(s * s) : DoubleFits<T>.Log2Ratio(s * s);
        return T.MultiplyAdd(s, ratio, exponent);
    }

    /// <summary>⌊log₂ x⌋ for a positive, normal x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exponent(T x) => ((x >>> MantissaBits) | IntegerShift) - (IntegerShift + ExponentBias);

    /// <summary>2^exponent, exactly, for an integer in the normal range.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T PowerOfTwo(T exponent) => (exponent + (IntegerShift + ExponentBias)) << MantissaBits;
}
