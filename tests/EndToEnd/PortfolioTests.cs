using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>A portfolio over a year of European wind and demand, which are kept beside the checkout.</summary>
public class PortfolioTests
{
    [Fact]
    public async Task European_wind_covers_the_years_demand_but_only_a_fifth_of_it_on_every_day()
    {
        var study = await ReadAsync();
        var history = study.Portfolio.History;

        var annual = (await Command.SolveAsync(study)).Portfolio;
        (study.Portfolio.Coverage, study.Portfolio.DemandShare) = (Coverage.Daily, 0.2);
        var daily = (await Command.SolveAsync(study)).Portfolio;

        Assert.Equal((Termination.Optimal, true), (annual.Report.Termination, annual.Binding));
        Assert.Contains("NLD", annual.UnusedAssets);
        Assert.Equal(1, annual.ExpectedProductionMw / Production(annual).Average(), 0.002);
        Assert.Equal(1, annual.ExpectedDemandMw / Demand().Average(), 0.002);
        Assert.Equal(ShortDays(annual, 1), annual.History.ShortPeriodCount);
        Assert.Equal(0.95, annual.SimulatedReliability, 0.003);

        Assert.Equal((Termination.LocallyOptimal, true), (daily.Report.Termination, daily.Binding));
        Assert.InRange(daily.MaxDemandShare, 0.2, 0.25);
        Assert.Equal(0.95, daily.SimulatedReliability, 0.003);
        Assert.Equal((0, 0), (ShortDays(daily, 0.2), daily.History.ShortPeriodCount));

        // Wind has a floor and no near ceiling, so the Gaussian model fears calm days more than the year warrants.
        Assert.InRange(daily.History.Shape.Skewness, 0.1, 1);

        IEnumerable<double> Demand() =>
            Enumerable.Range(0, 365).Select(day => history.DemandMw.Sum(region => region.Values[day]));

        IEnumerable<double> Production(PortfolioResult mix) => Enumerable.Range(0, 365).Select(day =>
            mix.CapacityMw.Zip(history.CapacityFactors, (built, site) => built * site.Values[day]).Sum());

        int ShortDays(PortfolioResult mix, double share) =>
            Production(mix).Zip(Demand()).Count(day => day.First < share * day.Second);
    }

    private static Task<Study> ReadAsync()
    {
        Assert.SkipUnless(
            Directory.Exists(Repository.PathOf("../shared/data/europe")),
            "The data are in ../shared, which is not there.");
        return Studies.StudyFile.ReadAsync(
            Repository.PathOf("tests/RealData/europe-portfolio.json"), TestContext.Current.CancellationToken);
    }
}
