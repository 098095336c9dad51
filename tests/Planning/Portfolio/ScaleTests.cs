using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Tests.Portfolio;

/// <summary>Tolerances are relative to the total capacity.</summary>
public sealed class ScaleTests(PlanningHost host)
{
    public static MatrixTheoryData<Coverage, double> Cases => new([Coverage.Annual, Coverage.Daily], [1e-4, 1e4]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_shares_are_the_same_at_any_size(Coverage coverage, double size)
    {
        var usual = await host.PlanAsync(Sized(coverage, 1));

        var scaled = await host.PlanAsync(Sized(coverage, size));

        Assert.Equal(usual.Report.Termination, scaled.Report.Termination);
        Assert.Equal(3, usual.CapacityMw.Count);
        Assert.Equal(usual.CapacityMw, scaled.CapacityMw, (one, other) => Math.Abs(one - (other / size)) < 0.01);
    }

    [Fact]
    public async Task Capacities_that_pass_the_total_by_rounding_may_be_kept()
    {
        var study = Sized(Coverage.Annual, 1);
        study.Assets[1].MinCapacityMw = 66.66667;
        study.Assets[2].MinCapacityMw = 33.33334;
        study.Assets[2].MaxCapacityMw = 33.333335;

        var result = await host.PlanAsync(study);

        Assert.Equal([0, 66.66667, 33.333335], result.CapacityMw, (one, other) => Math.Abs(one - other) < 1e-9);
    }

    private static PortfolioStudy Sized(Coverage coverage, double size)
    {
        var study = Studies.Daily(days: 5, risk: 0.1, demand: 27);
        study.Coverage = coverage;
        study.SimulationPathCount = 1000;
        study.TotalCapacityMw *= size;
        var demand = study.Process.Series[^1];
        for (var t = 0; t < demand.Trend.Count; t++)
        {
            demand.Trend[t] *= size;
            demand.Scale[t] *= size;
        }

        return study;
    }
}
