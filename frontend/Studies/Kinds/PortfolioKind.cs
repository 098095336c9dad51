using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.PortfolioWords;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class PortfolioKind() : StudyKind(Study.KindOneofCase.Portfolio, "Wind and solar portfolio")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (asked, mix) = (study.Portfolio, result.Portfolio);
        var tables = PortfolioTables.Of(asked, mix);
        return mix.Report.Termination == Termination.Infeasible
            ? new Summary(NoMix(asked, mix), [], tables, mix.Report)
            : new Summary($"{Decision(asked, mix)} {Risk(asked, mix)}", Figures(asked, mix), tables, mix.Report);
    }

    private static string NoMix(PortfolioStudy study, PortfolioResult mix) =>
        $"No mix of {Amount(study.TotalCapacityMw)} MW was found that covers {Duty(study)} with a risk of "
        + $"{Percent(study.ShortfallRisk)}."
        + (mix.MaxDemandShare > 0 ? $" At that risk it can cover {Share(mix.MaxDemandShare)} of demand." : "");

    private static string Decision(PortfolioStudy study, PortfolioResult mix)
    {
        var (largest, capacity) = mix.Assets.Zip(mix.CapacityMw).MaxBy(asset => asset.Second);
        return $"Build {Amount(study.TotalCapacityMw)} MW in {mix.Assets.Count - mix.UnusedAssets.Count} of "
            + $"{Count(mix.Assets.Count, "asset")}, most in {largest.Name} ({Amount(capacity)} MW).";
    }

    private static string Risk(PortfolioStudy study, PortfolioResult mix) =>
        $"It covers {Duty(study)}, but for a risk of {Percent(mix.ShortfallProbability)}. "
        + (mix.Binding
            ? "The promise shapes the mix: the steadiest one would break it."
            : "The promise costs nothing: this is the steadiest mix of all.");

    private static Figure[] Figures(PortfolioStudy study, PortfolioResult mix) =>
    [
        new(
            "Mean production",
            $"{Amount(mix.ExpectedProductionMw)} MW",
            $"against a demand to cover of {Amount(mix.ExpectedDemandMw)} MW"),
        new(
            "Year-to-year deviation",
            $"{Deviation(mix.ProductionVariance)} MW",
            mix.Binding ? $"{Deviation(mix.LeastVariance)} MW with no promise" : "the least of any mix"),
        new(
            "Promised reliability",
            Percent(1 - study.ShortfallRisk),
            $"computed for this mix: {Percent(1 - mix.ShortfallProbability)}"),
        new(
            "Simulated reliability",
            Percent(mix.SimulatedReliability),
            $"99% interval {Percent(mix.Simulation.Lower)} to {Percent(mix.Simulation.Upper)}, "
                + $"from {mix.Simulation.PathCount:N0} independent years"),
        .. !mix.HasMaxDemandShare ? [] : new Figure[]
        {
            new("Most demand covered", Share(mix.MaxDemandShare), "by any mix of this total, at this risk"),
        },
        .. mix.History is null ? [] : new[] { Historical(study, mix.History) },
        .. mix.History?.Shape is null ? [] : new[] { Normality(mix.History.Shape) },
    ];

    private static Figure Historical(PortfolioStudy study, PortfolioHindsight history) => new(
        "Past years short",
        $"{history.ShortYearCount} of {history.YearCount}",
        $"and {history.ShortPeriodCount:N0} of "
            + Count(history.PeriodCount, study.PeriodHours <= 24 ? "day" : "period")
            + (study.Coverage == Coverage.Daily ? "" : ", which the promise allows"));

    private static Figure Normality(MarginShape shape) => new(
        "Normal margin",
        shape.NormalityPValue < 0.01 ? "unlikely" : "plausible",
        $"skewness {Fixed(shape.Skewness, 2)}, excess kurtosis {Fixed(shape.ExcessKurtosis, 2)}, "
            + $"p-value {Percent(shape.NormalityPValue)}");
}
