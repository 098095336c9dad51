using EnergyMesh.Planning.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

/// <summary>Phrases that the firming summaries, their charts and the control room share.</summary>
public static class FirmingWords
{
    public static string Quantile(double level) => level == 0.5 ? "the median" : $"the {Percent(level)} quantile";

    /// <summary>The generation that a plan's schedule is operated on.</summary>
    public static string PlannedPath(FirmingPlanStudy study) => study switch
    {
        { Robust: not null } => "the median",
        { ExpectedProfit: not null } => "the scenarios' mean",
        { Deterministic.HasQuantile: true } => Quantile(study.Deterministic.Quantile),
        { Deterministic.HasQuantileDepth: true } => "the low path",
        { Deterministic.HasBlendedQuantile: true } => "the blended quantile",
        _ => "the point forecast",
    };

    public static string LowPath(RobustPlanner planner) =>
        planner.HasQuantile ? Quantile(planner.Quantile) : "the low path";

    public static string AfterPenalties(Earnings earnings) =>
        Amount(earnings.UnderPenalty + earnings.OverPenalty) is var penalties and not "0"
            ? $"after penalties of {penalties}"
            : "with no penalty";
}
