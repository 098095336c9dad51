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
    public async Task A_run_shows_its_progress_survives_a_reload_and_a_restart_and_is_cancelled_and_solved_again()
    {
        await Page.GotoAsync("/");
        await SeeAsync("No runs yet");
        await SeeAsync("All services are up.");
        await AskAsync("Hydro-wind plan", "Solve the example");
        await SeeAsync("Cancel the run");

        planning.Report(new() { Stage = "Improving the plan", Iteration = 7, Objective = 250, Bound = 300 });
        await SeeAsync("Iteration 7. Best so far: 250. None can be better than 300.");
        await Page.ReloadAsync();
        await SeeAsync("Improving the plan");

        await StopServicesAsync();
        await SeeAsync("No run is lost");
        await StartServicesAsync();
        planning.Report(new() { Stage = "Starting again" });
        await SeeAsync("Starting again");
        await PressAsync("Cancel the run");

        await SeeAsync("This run was cancelled");
        Assert.Equal(RunState.Cancelled, (await ShownRunAsync()).State);

        await PressAsync("Rename");
        await Input("Name of the run").FillAsync("Second try");
        await PressAsync("Save");
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Second try");
        await PressAsync("Solve again");
        await SeeAsync("Cancel the run");
        Assert.Equal("Second try", (await ShownRunAsync()).Name);
    }

    [Fact]
    public async Task An_older_run_is_on_the_next_page_and_gives_the_cause_of_its_failure_and_its_study_back()
    {
        planning.Fail();
        var study = Example.Named("hydro-wind").ToStudy();
        for (var i = 0; i <= 20; i++)
        {
            study.Name = $"<b>Run</b> {i}";
            await CreateAsync(study);
        }

        await Page.GotoAsync("/runs");
        var names = Page.GetByRole(AriaRole.Listitem).GetByRole(AriaRole.Link);
        await Expect(names).ToHaveCountAsync(20);
        await FollowAsync("Older runs");

        await Expect(names).ToHaveTextAsync(["<b>Run</b> 0"]);
        await names.ClickAsync();
        await SeeAsync("The plan failed its check. Its study is kept");
        await FollowAsync("Edit a copy");
        await Expect(Input("Reliability")).ToHaveValueAsync("0.7");
    }

    [Fact]
    public async Task An_unknown_address_says_so()
    {
        await Page.GotoAsync("/unknown");
        await SeeAsync("There is no such page");
        (string Address, string Subject)[] addresses =
        [
            ("runs/unknown", "run"), ("control/unknown", "session"), ("studies/hydro-wind?from=unknown", "run"),
            ("studies/unknown", "page"), ("runs/one/compare/another", "run"),
        ];
        foreach (var (address, subject) in addresses)
        {
            await OpenAsync(address);
            await SeeAsync($"There is no such {subject}");
        }
    }

    [Fact]
    public async Task When_a_service_or_the_dashboard_is_down_the_page_says_so_and_the_form_keeps_its_text()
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

        await Expect(Page.GetByText("The connection was lost")).ToBeHiddenAsync();
        await StopDashboardAsync();
        await Expect(Page.GetByText("The connection was lost")).ToBeVisibleAsync();
    }
}
