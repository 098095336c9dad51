using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

internal static class PortfolioDefaults
{
    public const int PathCount = 100_000;

    private static readonly double[] Risks = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5];
    private static readonly int[] TotalPercents = [70, 80, 90, 95, 100, 105, 110, 120, 135, 150];

    /// <summary>A copy of a valid study with every setting filled in. The report lists the defaults.</summary>
    public static PortfolioStudy Apply(PortfolioStudy given, Report report)
    {
        var study = given.Clone();
        foreach (var (asset, name) in study.Assets.Zip(NamesOf(given)))
        {
            asset.Name = name;
            asset.MinCapacityMw = FloorOf(asset);
            asset.MaxCapacityMw = LimitOf(asset);
        }

        study.TotalCapacityMw = SnapTotal(study, study.TotalCapacityMw);
        for (var i = 0; i < study.Sweep?.TotalCapacitiesMw.Count; i++)
        {
            study.Sweep.TotalCapacitiesMw[i] = SnapTotal(study, study.Sweep.TotalCapacitiesMw[i]);
        }

        if (study.Coverage == Coverage.Unspecified)
        {
            report.Default("coverage", "COVERAGE_ANNUAL");
        }

        if (!study.HasDemandShare)
        {
            study.DemandShare = report.Default("demandShare", 1);
        }

        if (!study.HasSeed)
        {
            study.Seed = report.Default("seed", 1u);
        }

        if (!study.HasSimulationPathCount)
        {
            study.SimulationPathCount = report.Default("simulationPathCount", PathCount);
        }

        if (study.Sweep is { ShortfallRisks.Count: 0, TotalCapacitiesMw.Count: 0 } sweep)
        {
            var (least, most) = (study.Assets.Sum(asset => asset.MinCapacityMw), study.Assets.Sum(LimitOf));
            var totals = TotalPercents.Select(percent => study.TotalCapacityMw * percent / 100);
            sweep.ShortfallRisks.Add(Risks);
            sweep.TotalCapacitiesMw.Add(totals.Select(total => Math.Clamp(total, least, most)).Distinct());
        }

        return study;
    }

    public static string[] NamesOf(PortfolioStudy study) =>
        [.. study.Assets.Select((asset, i) => string.IsNullOrWhiteSpace(asset.Name) ? $"asset {i + 1}" : asset.Name)];

    /// <summary>The capacities of an earlier result may serve as limits, and miss the total by rounding.</summary>
    public static double SnapTotal(PortfolioStudy study, double total)
    {
        // One end at a time, so that a vast upper limit does not widen the tolerance at the lower one.
        var raised = new Interval(study.Assets.Sum(FloorOf), double.PositiveInfinity).Snap(total);
        return new Interval(0, study.Assets.Sum(LimitOf)).Snap(raised);
    }

    /// <summary>An asset's least capacity, on its limit if it is above that by rounding.</summary>
    public static double FloorOf(PortfolioAsset asset) => new Interval(0, LimitOf(asset)).Snap(asset.MinCapacityMw);

    public static double LimitOf(PortfolioAsset asset) =>
        asset.HasMaxCapacityMw ? asset.MaxCapacityMw : double.PositiveInfinity;
}
