using EnergyMesh.Planning.V1;

namespace EnergyMesh.Studies;

/// <summary>How a portfolio's promise and its figures are shown.</summary>
public static class PortfolioWords
{
    /// <summary>What is to be covered, such as "40% of demand on every day".</summary>
    public static string Duty(PortfolioStudy study) =>
        (study is { HasDemandShare: true, DemandShare: not 1 } ? $"{Share(study.DemandShare)} of demand" : "demand")
        + (study.Coverage == Coverage.Daily ? " on every day" : " over the year");

    /// <summary>A share of demand, which unlike a probability may pass 1.</summary>
    public static string Share(double share) => share < 0.99 ? Words.Percent(share) : $"{100 * share:0.#}%";

    /// <summary>The standard deviation that a variance stands for.</summary>
    public static string Deviation(double variance) => Words.Amount(Math.Sqrt(variance));
}
