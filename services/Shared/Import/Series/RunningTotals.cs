namespace EnergyMesh.Import;

/// <summary>Turns running totals into an amount for each period.</summary>
internal static class RunningTotals
{
    /// <summary>
    /// A reading is taken at its stamp, so a period's amount is the difference of those at its two ends.
    /// </summary>
    public static double[] OfMeter(double[] readings, bool stampsAtEnd) =>
    [
        .. Enumerable.Range(stampsAtEnd ? -1 : 0, readings.Length)
            .Select(i => i >= 0 && i + 1 < readings.Length ? readings[i + 1] - readings[i] : double.NaN)
            .Select(amount => amount < 0 ? double.NaN : amount),
    ];

    /// <summary>
    /// The day begins where the totals fall most. A fall anywhere else is the rounding of a total that stands still.
    /// </summary>
    public static double[] OfDays(double[] totals, TimeGrid grid)
    {
        int[] clock = [.. Enumerable.Range(0, totals.Length).Select(MinuteOfDay)];
        var falls = new double[24 * 60];
        for (var i = 1; i < totals.Length; i++)
        {
            falls[clock[i]] += totals[i] < totals[i - 1] ? totals[i - 1] - totals[i] : 0;
        }

        var restart = falls.Max() > 0 ? Array.IndexOf(falls, falls.Max()) : clock[0];
        return
        [
            .. totals.Select((total, i) =>
                clock[i] == restart ? total : i == 0 ? double.NaN : Math.Max(0, total - totals[i - 1])),
        ];

        int MinuteOfDay(int period) => (int)(Clocks.Local(grid.Edge(period), grid.Zone).NanosecondOfDay / 60e9);
    }
}
