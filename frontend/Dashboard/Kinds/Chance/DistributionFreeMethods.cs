using EnergyMesh.Planning.V1;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The methods that a form offers where there is no Gaussian.</summary>
internal static class DistributionFreeMethods
{
    public static ChanceMethod[] ForScenarios { get; } =
    [
        ChanceMethod.Scenarios, ChanceMethod.ExpectedValue, ChanceMethod.Individual, ChanceMethod.Bonferroni,
        ChanceMethod.MaxReliability,
    ];

    public static ChanceMethod[] ForRanges { get; } =
    [
        ChanceMethod.Hoeffding, ChanceMethod.InnerOuter, ChanceMethod.RobustKnapsack, ChanceMethod.ExpectedValue,
        ChanceMethod.Individual, ChanceMethod.Bonferroni, ChanceMethod.MaxReliability,
    ];
}
