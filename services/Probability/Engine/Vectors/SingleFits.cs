namespace EnergyMesh.Probability.Engine.Vectors;

/// <summary>
/// Near-minimax fits for single precision, by Lawson's reweighted least squares on Chebyshev points.
/// Each states its relative error before rounding.
/// </summary>
internal static class SingleFits<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>2^x for |x| ≤ 1/2, to 1e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2(T x)
    {
        T sum = 0.00132646131;
        sum = T.MultiplyAdd(sum, x, 0.0096715201);
        sum = T.MultiplyAdd(sum, x, 0.0555073412);
        sum = T.MultiplyAdd(sum, x, 0.240222419);
        sum = T.MultiplyAdd(sum, x, 0.693146977);
        sum = T.MultiplyAdd(sum, x, 1);
        return sum;
    }

    /// <summary>log₂((1 + s) / (1 - s)) / s for x = s² ≤ 0.0295, to 1e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log2Ratio(T x)
    {
        T sum = 0.595782182;
        sum = T.MultiplyAdd(sum, x, 0.961588296);
        sum = T.MultiplyAdd(sum, x, 2.88539042);
        return sum;
    }

    /// <summary>Φ(-x) exp(x²/2) for 0 ≤ x ≤ 13, to 4e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T TailRatio(T x)
    {
        T numerator = 0.0166217057;
        numerator = T.MultiplyAdd(numerator, x, 0.117794271);
        numerator = T.MultiplyAdd(numerator, x, 0.359005414);
        numerator = T.MultiplyAdd(numerator, x, 0.5);

        T denominator = 0.0416702502;
        denominator = T.MultiplyAdd(denominator, x, 0.295040533);
        denominator = T.MultiplyAdd(denominator, x, 0.945201663);
        denominator = T.MultiplyAdd(denominator, x, 1.51588372);
        denominator = T.MultiplyAdd(denominator, x, 1);
        return numerator / denominator;
    }

    /// <summary>-Φ⁻¹(2^-x²) / (x² - 1) for 1 ≤ x² ≤ 127, to 2e-8.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuantileRatio(T x)
    {
        T numerator = 0.944635883;
        numerator = T.MultiplyAdd(numerator, x, 10.3168613);
        numerator = T.MultiplyAdd(numerator, x, 19.9516738);
        numerator = T.MultiplyAdd(numerator, x, 3.45010663);

        T denominator = 0.802097919;
        denominator = T.MultiplyAdd(denominator, x, 8.78198559);
        denominator = T.MultiplyAdd(denominator, x, 18.7661651);
        denominator = T.MultiplyAdd(denominator, x, 10.5507915);
        denominator = T.MultiplyAdd(denominator, x, 1);
        return numerator / denominator;
    }
}
