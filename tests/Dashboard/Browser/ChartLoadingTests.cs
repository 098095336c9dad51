using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using Microsoft.Playwright;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ChartLoadingTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task Leaving_results_while_the_chart_script_is_on_its_way_is_no_fault()
    {
        var script = new TaskCompletionSource<IRoute>();
        await Page.RouteAsync("**/plotly-basic-*.js", script.SetResult);
        await Page.GotoAsync("/");
        foreach (var (kind, chart) in new[] { ("Joint probability", "profile"), ("Pumped storage", "level") })
        {
            await AskAsync(kind, "Solve the example");
            await Page.Locator($"#chart-{chart}").WaitForAsync();
            await script.Task;
            await FollowAsync("Home");
            await SeeAsync("Recent runs");
        }

        await (await script.Task).ContinueAsync();
        await Page.GoBackAsync();

        await Assertions.Expect(Page.Locator("#chart-level .trace").First).ToBeAttachedAsync();
    }
}
