namespace EnergyMesh.Probability.Engine.Vectors;

/// <summary>
/// Near-minimax fits for double precision, by Lawson's reweighted least squares on Chebyshev points.
/// Each states its relative error before rounding.
/// </summary>
internal static class DoubleFits<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>2^x for |x| ≤ 1/2, to 3e-16.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp2(T x)
    {
        T sum = 7.038343068466812e-09;
        sum = T.MultiplyAdd(sum, x, 1.0208331467101216e-07);
        sum = T.MultiplyAdd(sum, x, 1.3215652580058296e-06);
        sum = T.MultiplyAdd(sum, x, 1.5252659376615158e-05);
        sum = T.MultiplyAdd(sum, x, 0.0001540352999643271);
        sum = T.MultiplyAdd(sum, x, 0.0013333558225905968);
        sum = T.MultiplyAdd(sum, x, 0.009618129107981257);
        sum = T.MultiplyAdd(sum, x, 0.05550410866448097);
        sum = T.MultiplyAdd(sum, x, 0.24022650695909106);
        sum = T.MultiplyAdd(sum, x, 0.6931471805599492);
        sum = T.MultiplyAdd(sum, x, 1);
        return sum;
    }

    /// <summary>log₂((1 + s) / (1 - s)) / s for x = s² ≤ 0.0295, to 2e-16.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log2Ratio(T x)
    {
        T sum = 0.24293083757476663;
        sum = T.MultiplyAdd(sum, x, 0.2614429623442716);
        sum = T.MultiplyAdd(sum, x, 0.32061643022710185);
        sum = T.MultiplyAdd(sum, x, 0.4121984014138791);
        sum = T.MultiplyAdd(sum, x, 0.5770780172506486);
        sum = T.MultiplyAdd(sum, x, 0.9617966939243238);
        sum = T.MultiplyAdd(sum, x, 2.885390081777927);
        return sum;
    }

    /// <summary>Φ(-x) exp(x²/2) for 0 ≤ x ≤ 38, to 3e-15.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T TailRatio(T x)
    {
        T numerator = 8.036003470524358e-06;
        numerator = T.MultiplyAdd(numerator, x, 0.00018422812878011424);
        numerator = T.MultiplyAdd(numerator, x, 0.002059532771610895);
        numerator = T.MultiplyAdd(numerator, x, 0.014417827402124167);
        numerator = T.MultiplyAdd(numerator, x, 0.0685908525363065);
        numerator = T.MultiplyAdd(numerator, x, 0.22656522451030464);
        numerator = T.MultiplyAdd(numerator, x, 0.508988876152558);
        numerator = T.MultiplyAdd(numerator, x, 0.7182766018880883);
        numerator = T.MultiplyAdd(numerator, x, 0.5);

        T denominator = 2.0143273513367445e-05;
        denominator = T.MultiplyAdd(denominator, x, 0.0004617914367410176);
        denominator = T.MultiplyAdd(denominator, x, 0.005182626338702955);
        denominator = T.MultiplyAdd(denominator, x, 0.036601925861823426);
        denominator = T.MultiplyAdd(denominator, x, 0.17705394783696635);
        denominator = T.MultiplyAdd(denominator, x, 0.6031317811444824);
        denominator = T.MultiplyAdd(denominator, x, 1.4376467995600515);
        denominator = T.MultiplyAdd(denominator, x, 2.300801146728186);
        denominator = T.MultiplyAdd(denominator, x, 2.234437764579336);
        denominator = T.MultiplyAdd(denominator, x, 1);
        return numerator / denominator;
    }

    /// <summary>-Φ⁻¹(2^-x²) / (x² - 1) for 1 ≤ x² ≤ 1023, to 8e-14.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuantileRatio(T x)
    {
        T numerator = 0.0007303955400238882;
        numerator = T.MultiplyAdd(numerator, x, 0.08497447284273388);
        numerator = T.MultiplyAdd(numerator, x, 2.567274998173127);
        numerator = T.MultiplyAdd(numerator, x, 28.024961442246255);
        numerator = T.MultiplyAdd(numerator, x, 130.2225210590589);
        numerator = T.MultiplyAdd(numerator, x, 288.9120508148024);
        numerator = T.MultiplyAdd(numerator, x, 291.18860722067944);
        numerator = T.MultiplyAdd(numerator, x, 80.53123872988525);
        numerator = T.MultiplyAdd(numerator, x, 3.9420904534604655);

        T denominator = 0.0006203381018616234;
        denominator = T.MultiplyAdd(denominator, x, 0.07217250277924561);
        denominator = T.MultiplyAdd(denominator, x, 2.1828496744838626);
        denominator = T.MultiplyAdd(denominator, x, 23.99451197420666);
        denominator = T.MultiplyAdd(denominator, x, 114.64687584790073);
        denominator = T.MultiplyAdd(denominator, x, 274.4301120631667);
        denominator = T.MultiplyAdd(denominator, x, 330.4529743632633);
        denominator = T.MultiplyAdd(denominator, x, 173.16243834105157);
        denominator = T.MultiplyAdd(denominator, x, 30.264467493607036);
        denominator = T.MultiplyAdd(denominator, x, 1);
        return numerator / denominator;
    }
}
