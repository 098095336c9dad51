using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>From a history to a stored model, a forecast, a plan and the control room.</summary>
public sealed class ForecastJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task A_model_is_trained_listed_used_for_a_plan_that_is_operated_and_deleted()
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
        var planned = await ShownRunAsync();
        Assert.Equal(training.Forecast, planned.Study.FirmingPlan.Forecast);

        await PressAsync("Open in the control room");
        await PressAsync("Step");
        await SeeAsync("00:00: export");
        var id = new Uri(Page.Url).Segments[^1];
        var session = (await Control.GetSessionAsync(new() { Id = id }, cancellationToken: Cancellation)).Session;
        Assert.Equal(planned.Result.FirmingPlan.EngagementKw, session.Setup.EngagementKw);
        Assert.Equal(1, session.NextPeriod);

        await FollowAsync("Models");
        await PressAsync("Delete");
        await PressAsync("Delete for good");
        await SeeAsync("No models yet");
    }
}
