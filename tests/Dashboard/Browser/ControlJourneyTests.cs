using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Studies;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>From a firming plan to the end of its day, against the real services.</summary>
public sealed class ControlJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    private ILocator PeriodsDone => Page.GetByLabel("Periods done");

    [Fact]
    public async Task The_example_is_planned_charted_and_replayed_on_its_worst_path()
    {
        await Page.GotoAsync("/");
        await AskAsync("Firming plan", "Solve the example");
        await SeeAsync("Worst-case profit");
        var plan = (await ShownRunAsync()).Result.FirmingPlan;
        await SeePlottedAsync("engagement", "Engagement", plan.EngagementKw);
        await SeePlottedAsync("worst", "Worst path", plan.WorstCase.AvailableKw);
        await SeePlottedAsync("charge", "Charge", plan.Schedule.StoredKwh.Prepend(0));
        await SeePlottedAsync("bounds", "Upper bound", plan.Iterations.Select(one => one.Upper));

        await ChooseAsync("Receding horizon");
        await PressAsync("Open in the control room");
        await ChooseAsync("Worst path");
        await ChooseAsync("Fastest");
        await PressAsync("Step");
        await SeeAsync("00:00: export");
        await Page.ReloadAsync();
        await PressAsync("Play");

        await SeeAsync("The day is over");
        var session = await ShownSessionAsync();
        Assert.Equal(Controller.RecedingHorizon, session.Setup.Controller);
        Assert.Equal(plan.WorstCase.AvailableKw, session.SetPoints.Select(point => point.AvailableKw));
        Assert.InRange(session.Earnings.Profit, 1, plan.WorstCaseProfit + 1e-3);
        await SeeAsync($"It earned {Words.Amount(session.Earnings.Profit)},");
        await Page.WaitForFunctionAsync("document.querySelector('#chart-export').data?.[0].y.length === 97");
        await SeePlottedAsync("export", "Export", session.SetPoints.Select(one => one.ExportKw));
    }

    [Fact]
    public async Task Another_systems_session_is_followed_but_only_its_copy_is_replayed()
    {
        await Page.GotoAsync("/control");
        await SeeAsync("No sessions yet");
        var id = await OpenElsewhereAsync();
        await FollowAsync("<b>Roof</b>");
        await SeeAsync("This session was opened elsewhere");
        await Expect(Page.GetByRole(AriaRole.Button, new() { Name = "Play", Exact = true })).ToHaveCountAsync(0);

        var measurement = new Measurement { Period = 0, AvailableKw = 70 };
        await Control.StepAsync(new() { Id = id, Measurement = measurement }, cancellationToken: Cancellation);
        await SeeAsync("Hour 0: export 50.0 kW, curtail 20.0 kW.");

        await PressAsync("Replay a copy");
        await ChooseAsync("My measurements");
        await Input("Measured generation (kW)").FillAsync("40\n50");
        await PressAsync("Step");
        await SeeAsync("The list has 2 values; the day has 3 periods.");
        await Input("Measured generation (kW)").FillAsync("40\nNaN\n50");
        await PressAsync("Play");

        await SeeAsync("The day is over");
        await Expect(Page.GetByRole(AriaRole.Region, new() { Name = "Warnings" })).ToContainTextAsync("Hour 1:");
        await SeeAsync("nominated: 150 kWh");
        Assert.Equal(40, (await ShownSessionAsync()).SetPoints[0].ExportKw, 1e-6);
        Assert.Equal(1, (await SessionAsync(id)).NextPeriod);
    }

    [Fact]
    public async Task A_replay_is_paused_and_keeps_its_last_state_when_the_service_stops()
    {
        await Page.GotoAsync($"/control/{await OpenElsewhereAsync(periodCount: 500)}");
        await PressAsync("Replay a copy");
        await PressAsync("Play");
        await Expect(PeriodsDone).Not.ToHaveAttributeAsync("aria-valuenow", "0");
        await PressAsync("Pause");
        await Expect(Page.GetByRole(AriaRole.Button, new() { Name = "Step" })).ToBeEnabledAsync();

        await StopServicesAsync();

        await SeeAsync("A service does not answer");
        await SeeAsync("is no longer live");
        await SeeAsync("export 50.0 kW");
    }

    // A trace of steps repeats its last value. Numbers near zero lose a digit on their way back from the browser.
    private async Task SeePlottedAsync(string chart, string name, IEnumerable<double> values) => Assert.Equal(
        values, (await PlottedAsync(chart, name))[0].Take(values.Count()), (a, b) => Math.Abs(a - b) < 1e-9);

    private async Task<string> OpenElsewhereAsync(int periodCount = 3)
    {
        var setup = new SessionSetup
        {
            Name = "<b>Roof</b>",
            PeriodHours = 1,
            Plant = new() { CapacityKw = 100 },
            Contract = new() { PricePerKwh = { Enumerable.Repeat(0.1, periodCount) }, PenaltyFactor = 5 },
            EngagementKw = { Enumerable.Repeat(50.0, periodCount) },
            Forecast = new() { PointKw = { Enumerable.Repeat(60.0, periodCount) } },
        };
        return (await Control.OpenSessionAsync(new() { Setup = setup }, cancellationToken: Cancellation)).Session.Id;
    }

    private Task<Session> ShownSessionAsync() => SessionAsync(new Uri(Page.Url).Segments[^1]);

    private async Task<Session> SessionAsync(string id) =>
        (await Control.GetSessionAsync(new() { Id = id }, cancellationToken: Cancellation)).Session;
}
