namespace EnergyMesh.Planning.Engine;

internal static class Wilson
{
    public const double Quantile99 = 2.5758293035489;

    /// <summary>Wilson's 99% interval around the share of successes in independent trials.</summary>
    public static (double Lower, double Upper) Interval(double share, double trialCount)
    {
        var prior = Quantile99 * Quantile99 / trialCount;
        var centre = (share + (prior / 2)) / (1 + prior);
        var reach = Math.Sqrt((prior * share * (1 - share)) + (prior * prior / 4)) / (1 + prior);
        return (Math.Clamp(centre - reach, 0, share), Math.Clamp(centre + reach, share, 1));
    }
}
