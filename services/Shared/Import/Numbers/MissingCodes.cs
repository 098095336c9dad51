namespace EnergyMesh.Import;

/// <summary>
/// Numbers that often stand for "no value" but may also be one, as -99 or 9999 may. The rest of a column decides.
/// </summary>
internal static class MissingCodes
{
    // A positive code is more often a true value than a negative one, so it has to stand further off.
    private const double LeastRangesBelow = 1;
    private const double LeastRangesAbove = 3;

    // Fill values of netCDF and of weather models begin here, far beyond any measurement.
    private const double Huge = 1e20;

    private static readonly double[] Codes =
    [
        -99, -99.9, -99.99, -990, -6999, -7777, -7999, -8888, -9900, -9990, -32767, -32768, -99900, -99999.9, -99999.99,
        -999999, -9999999, int.MinValue,
        999, 999.9, 999.99, 9999, 9999.9, 9999.99, 32767, 65535, 99999, 99999.9, 999999, 9999999,
        int.MaxValue, uint.MaxValue,
    ];

    // A rising column has every cell looked up, and whole numbers are compared with vector instructions.
    private static readonly long[] Hundredths = Array.ConvertAll(Codes, code => (long)(100 * code));

    public static bool MayBe(double number) => Math.Abs(number) >= 99
        && ((Hundredths.AsSpan().Contains((long)(100 * number)) && Codes.Contains(number)) || Math.Abs(number) >= Huge);

    /// <summary>The codes that lie far outside the range of all the other values.</summary>
    public static double[] Among(IEnumerable<double> values)
    {
        var codes = new HashSet<double>();
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            if (MayBe(value))
            {
                codes.Add(value);
            }
            else
            {
                least = Math.Min(least, value);
                most = Math.Max(most, value);
            }
        }

        // A plant that is off or at its 999 kW has no range, and neither has a station's number.
        var range = most - least;
        return
        [
            .. codes.Where(code => code < 0
                ? least - code > LeastRangesBelow * Math.Max(range, 0) && (range > 0 || least > most || least > 0)
                : range > 0 && code - most > LeastRangesAbove * range),
        ];
    }
}
