using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>What the pages say while there is no result to show.</summary>
public sealed class RunStateTests(Chromium chromium) : BrowserTest(chromium)
{
    private readonly HeldPlanning planning = new();

    protected override IMeshModule Planning => planning;

    [Fact]
    public async Task A_run_shows_its_progress_survives_a_reload_and_can_be_cancelled()
    {
        await Page.GotoAsync("/");
        await SeeAsync("No runs yet");
        await AskAsync("Hydro-wind plan", "Solve the example");
        await SeeAsync("Cancel the run");

        planning.Report(new() { Stage = "Improving the plan", Iteration = 7, Fraction = 0.4, Objective = 25000 });
        await SeeAsync("Iteration 7. Best so far: 25,000.");
        await Page.ReloadAsync();
        await SeeAsync("Improving the plan");
        await PressAsync("Cancel the run");

        await SeeAsync("This run was cancelled");
        Assert.Equal(RunState.Cancelled, (await ShownRunAsync()).State);
    }

    [Fact]
    public async Task A_failed_run_gives_its_cause_and_its_study_back()
    {
        planning.Fail();
        await Page.GotoAsync("/");
        await AskAsync("Hydro-wind plan", "Solve the example");

        await SeeAsync("The plan failed its check.");
        await FollowAsync("Edit a copy");
        await Expect(Input("Reliability")).ToHaveValueAsync("0.7");
    }

    [Fact]
    public async Task Older_runs_are_on_the_next_page_and_names_stay_text()
    {
        planning.Fail();
        var study = Example.Named("hydro-wind").ToStudy();
        for (var i = 0; i <= 20; i++)
        {
            study.Name = $"<b>Run</b> {i}";
            await Runs.CreateRunAsync(new() { Study = study }, cancellationToken: Cancellation);
        }

        await Page.GotoAsync("/runs");
        var names = Page.GetByRole(AriaRole.Listitem).GetByRole(AriaRole.Link);
        await Expect(names).ToHaveCountAsync(20);
        await FollowAsync("Older runs");

        await Expect(names).ToHaveTextAsync(["<b>Run</b> 0"]);
    }

    [Theory]
    [InlineData("/runs/unknown", "There is no such run")]
    [InlineData("/studies/hydro-wind?from=unknown", "There is no such run")]
    [InlineData("/control/unknown", "There is no such session")]
    [InlineData("/studies/unknown", "There is no such page")]
    [InlineData("/unknown", "There is no such page")]
    public async Task An_unknown_address_says_so(string address, string message)
    {
        await Page.GotoAsync(address);

        await SeeAsync(message);
    }

    [Fact]
    public async Task When_the_service_is_down_the_form_says_so_and_keeps_its_text()
    {
        await Page.GotoAsync("/studies/hydro-wind");
        await Input("Reliability").FillAsync("55%");
        await StopServicesAsync();

        await PressAsync("Solve");
        await SeeAsync("A service does not answer");
        await FollowAsync("Runs");
        await SeeAsync("Try again");
        await Page.GoBackAsync();

        await Expect(Input("Reliability")).ToHaveValueAsync("55%");
    }
}
