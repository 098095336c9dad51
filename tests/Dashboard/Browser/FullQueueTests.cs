using EnergyMesh.Hosting;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Tests;

public sealed class FullQueueTests(Chromium chromium) : BrowserTest(chromium)
{
    private readonly HeldPlanning planning = new();

    protected override IMeshModule Planning => planning;

    protected override RunsOptions Queue => new() { Workers = 1, QueueLimit = 1 };

    [Fact]
    public async Task A_full_queue_says_how_to_make_room_and_then_takes_the_study()
    {
        var study = Example.Named("hydro-wind").ToStudy();
        planning.Report(new() { Stage = "Improving the plan" });
        await Page.GotoAsync($"/runs/{(await CreateAsync(study)).Id}");
        await SeeAsync("Improving the plan");
        var waiting = await CreateAsync(study);

        await FollowAsync("Home");
        await AskAsync("Hydro-wind plan", "Solve the example");
        await SeeAsync("Cancelling runs that nobody needs makes room.");
        await Runs.CancelRunAsync(new() { Id = waiting.Id }, cancellationToken: Cancellation);
        await AskAsync("Hydro-wind plan", "Solve the example");

        await SeeAsync("Waiting for its turn");
    }
}
