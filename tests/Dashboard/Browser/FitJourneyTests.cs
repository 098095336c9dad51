using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Tests;

public sealed class FitJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task A_fitted_wind_goes_to_the_planner_with_its_history_and_the_plan_is_tried_on_that()
    {
        await Page.GotoAsync("/");
        await AskAsync("Wind speed fit", "Solve the example");
        await SeeAsync("Kolmogorov distance");
        var fitted = await ShownRunAsync();
        var fit = fitted.Result.WindSpeedFit;
        Assert.Equal(fit.Distributions.Fitted.Shares, (await PlottedAsync("distribution", "Model"))[0]);
        Assert.Equal(50, (await PlottedAsync("distribution", "Subsamples")).Length);

        await PressAsync("Plan with this wind");
        await SeeAsync("30 of them missing");
        await Input("Reliability").FillAsync("50%");
        await Page.GetByText("Profit against reliability", new() { Exact = true }).ClickAsync();
        await PressAsync("Solve");

        await SeeAsync("Historical reliability");
        var run = await ShownRunAsync();
        var (study, history) = (run.Study.HydroWind, run.Result.HydroWind.History);
        Assert.Equal(fit.Speed, study.Wind.Speed);
        Assert.Equal(fitted.Study.WindSpeedFit.SpeedMPerS, study.WindHistory.SpeedMPerS);
        await SeeAsync($"would have been covered {Words.Percent(history.Reliability)} of the time");
        var failing = await PlottedAsync("history", "Fails");
        Assert.Equal(history.WindPaths.Count(path => !path.CoversDemand), failing.Length);
        Assert.All(failing, supply => Assert.Contains(supply.Zip(study.DemandMw), hour => hour.First < hour.Second));
    }
}
