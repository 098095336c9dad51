using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

public sealed class TreeJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Fan = """
        { "scenarioTree": { "fan": {
          "series": [{
            "name": "<b>price</b>",
            "scenarios": [{ "values": [20, 30, 100] }, { "values": [20, 30, 60] }, { "values": [20, 10, 12] }]
          }],
          "weights": [1, 1, 2]
        } } }
        """;

    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task A_tree_is_built_sent_to_the_storage_plant_corrected_and_planned_on()
    {
        await Page.GotoAsync("/");
        await AskAsync("Scenario tree", "Enter my own figures");
        await SeeAsync("Size of the tree");
        await UploadAsync(Fan);
        await Expect(Input("Weights")).ToHaveValueAsync("1; 1; 2");
        await PressAsync("Solve");

        await SeeAsync("A tree of 3 scenarios over 3 periods");
        var prices = await PlottedAsync("series-0", "Mean");
        Assert.Equal([20, 20, 46], prices[0][..^1]);
        await Expect(Page.Locator("#chart-series-0 .ytitle")).ToHaveTextAsync("<b>price</b>");
        await PressAsync("Schedule pumped storage on this tree");

        await Expect(Input("Parents")).ToHaveValueAsync("-1; 0; 0; 1; 1; 2");
        await Input("Parents").FillAsync("-1; 0; -1; 1; 1; 2");
        await PressAsync("Solve");
        await Expect(FieldAt("pumpedStorage.tree.parent")).ToContainTextAsync("node 2 is a second root");
        await Input("Parents").FillAsync("-1; 0; 0; 1; 1; 2");
        await PressAsync("Solve");

        await SeeAsync("Value of perfect information");
        var plan = (await ShownRunAsync()).Result.PumpedStorage;
        await SeeAsync($"earns {plan.ExpectedProfit:N0} on average");
        var (level, plotted) = (plan.LevelMwh, await PlottedAsync("level", "Mean"));
        Assert.Equal([200, level[0], (level[1] + level[2]) / 2, 200], plotted[0]);
    }
}
