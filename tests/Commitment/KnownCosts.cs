namespace EnergyMesh.Commitment.Tests;

internal static class KnownCosts
{
    /// <summary>
    /// The cheapest schedule known for each pglib-uc file, from the results that oQaris/uc publishes and from our own
    /// runs with other seeds and tighter gaps.
    /// </summary>
    public static IReadOnlyDictionary<string, double> OfPglib { get; } = new Dictionary<string, double>
    {
        ["2020-01-27"] = 1_231_464,
        ["2020-07-06"] = 3_729_317,
        ["2014-09-01_reserves_3"] = 48_409,
        ["ferc-quarter-24h"] = 2_629_724,
        ["ferc-2015-04-01_hw"] = 20_956_329,
        ["ferc-2015-09-01_lw"] = 115_458_918,
        ["ferc-2015-10-01_hw"] = 13_732_387,
    };
}
