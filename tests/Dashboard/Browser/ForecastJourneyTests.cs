using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>From a history to a stored model, a forecast and a plan, against the real services.</summary>
public sealed class ForecastJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task A_model_is_trained_listed_used_for_a_plan_and_deleted()
    {
        const string Name = "<i>roof</i>";
        await Page.GotoAsync("/studies/forecast-training");
        await ChooseAsync("LSTM");
        await Input("Model name").FillAsync(Name);
        await Input("Most epochs").FillAsync("4");
        await PressAsync("Solve");

        await SeeAsync("On 28 held-out days, the LSTM");
        var training = (await ShownRunAsync()).Result.ForecastTraining;
        Assert.Equal(training.HeldOut.MeasuredKw.Take(672), (await PlottedAsync("held-out", "Measured"))[0][..672]);
        await PressAsync("Later days");
        await SeeAsync("7 days from 30 Mar 2026");

        await FollowAsync("Models");
        await SeeAsync(Name);
        await PressAsync("Forecast with this model");
        await Expect(Input("Model id")).ToHaveValueAsync(training.Model.Id);
        await PressAsync("Solve");
        await SeeAsync("The rest of the measured day");
        Assert.Equal(training.Forecast.Point(), (await PlottedAsync("forecast", "Median"))[0][..96]);

        await PressAsync("Plan this day");
        await SeeAsync("9 levels over 96 periods");
        await PressAsync("Solve");
        await SeeAsync("Run this day");
        Assert.Equal(training.Forecast, (await ShownRunAsync()).Study.FirmingPlan.Forecast);

        await FollowAsync("Models");
        await PressAsync("Delete");
        await PressAsync("Delete for good");
        await SeeAsync("No models yet");
    }
}
