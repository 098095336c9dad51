using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Tests;

public sealed class PortfolioJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task The_example_shows_its_frontier_and_too_much_daily_demand_is_lowered_by_one_button()
    {
        await Page.GotoAsync("/");
        await AskAsync("Wind and solar portfolio", "Solve the example");
        await SeeAsync("gets nothing");
        var sweep = (await ShownRunAsync()).Result.Portfolio.TotalSweep.Where(point => point.Feasible);
        Assert.Equal(
            sweep.Select(point => Math.Sqrt(point.ProductionVariance)),
            (await PlottedAsync("total-frontier", "Best mixes"))[0]);

        var study = Example.Named("portfolio-daily").ToStudy();
        (study.Portfolio.DemandShare, study.Portfolio.SimulationPathCount) = (1, 2000);
        await FollowAsync("Home");
        await UploadAsync(StudyFile.Format(study));
        await SeeAsync("4 columns over 730 periods");
        await PressAsync("Solve");
        await SeeAsync("set “Share of demand” to");
        await Page.GetByText("of demand instead").ClickAsync();

        await SeeAsync("Past years short");
        var run = await ShownRunAsync();
        Assert.InRange(run.Study.Portfolio.DemandShare / run.Result.Portfolio.MaxDemandShare, 0.95, 1);
        Assert.Equal(run.Result.Portfolio.Days.DemandMw, (await PlottedAsync("year", "Demand to cover"))[0]);
    }
}
