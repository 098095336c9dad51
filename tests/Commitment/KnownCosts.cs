namespace EnergyMesh.Commitment.Tests;

internal static class KnownCosts
{
    /// <summary>
    /// The cheapest schedule known for each pglib-uc file: the lower of the one that oQaris/uc publishes and of our own
    /// in a long run with a gap of 0.01%.
    /// </summary>
    public static IReadOnlyDictionary<string, double> OfPglib { get; } = new Dictionary<string, double>
    {
        ["2020-01-27"] = 1_231_622,
        ["2020-07-06"] = 3_733_164,
        ["2014-09-01_reserves_3"] = 48_420.25,
        ["ferc-quarter-24h"] = 2_630_499,
        ["ferc-2015-04-01_hw"] = 20_962_056,
        ["ferc-2015-09-01_lw"] = 115_458_918,
        ["ferc-2015-10-01_hw"] = 13_735_195,
    };
}
