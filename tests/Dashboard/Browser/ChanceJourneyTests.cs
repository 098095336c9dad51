using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Planning.V1;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ChanceJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Valley = """
        { "hydroValley": {
          "periodHours": 1, "reliability": 0.99, "pricePerMwh": [20, 50],
          "reservoirs": [
            {
              "name": "<b>Lake</b>", "downstream": "Pnod", "inflowSeries": "river",
              "initialVolumeM3": 20000, "maxVolumeM3": 40000
            },
            { "name": "Pond", "initialVolumeM3": 0, "maxVolumeM3": 1e6 }
          ],
          "turbines": [{ "name": "Dam", "reservoir": "<b>Lake</b>", "curve": [{ "flowM3PerS": 50, "powerMw": 40 }] }],
          "inflows": { "process": { "series": [{ "name": "river", "trend": 20 }], "innovationCovariance": [4] } },
          "options": { "compare": ["CHANCE_METHOD_EXPECTED_VALUE"], "simulationCount": 5000 }
        } }
        """;

    private const string Model = """
        { "chanceConstrained": {
          "variables": [{ "name": "x", "cost": 2 }],
          "chanceConstraints": [{ "name": "cover", "reliability": 0.9 }],
          "uncertainty": { "names": ["load"], "gaussian": { "mean": [100], "dense": { "values": [25] } } }
        } }
        """;

    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task A_valley_is_corrected_planned_for_what_it_can_promise_and_drawn()
    {
        await Page.GotoAsync("/");
        await UploadAsync(Valley);
        await PressAsync("Solve");
        await SeeAsync("to correct");
        var outlet = FieldAt("hydroValley.reservoirs[0].downstream");
        await Expect(outlet).ToContainTextAsync("which is no reservoir. Did you mean Pond?");
        await outlet.Locator("input").FillAsync("Pond");
        await PressAsync("Solve");

        await SeeAsync("No plan reaches a reliability of 99%.");
        await PressAsync("Plan for 94% instead");

        await SeeAsync("Which methods keep the promise");
        var plan = (await ShownRunAsync()).Result.HydroValley;
        await Expect(Page.Locator("#chart-valley .name")).ToHaveTextAsync(["<b>Lake</b>", "Pond"]);
        var (own, careless) = (await PlottedAsync("level-0", "Expected"), await PlottedAsync("method-1", "Expected"));
        Assert.Equal(plan.Reservoirs[0].VolumeM3.Prepend(20_000), own[0]);
        Assert.Equal(plan.Fans[1].MeanM3.Prepend(20_000), careless[0]);
    }

    [Fact]
    public async Task A_valley_with_certain_inflows_is_drawn_without_any_risk()
    {
        await Page.GotoAsync("/");
        await UploadAsync("""
            { "hydroValley": {
              "periodHours": 1, "pricePerMwh": [20, 50],
              "reservoirs": [{ "name": "Lake", "initialVolumeM3": 36000, "maxVolumeM3": 40000 }],
              "turbines": [{ "name": "Dam", "reservoir": "Lake", "curve": [{ "flowM3PerS": 50, "powerMw": 40 }] }]
            } }
            """);
        await PressAsync("Solve");

        await SeeAsync("The inflows are certain, and every level stays within its limits.");
        var volumes = await PlottedAsync("level-0", "Volume");
        Assert.Equal([36_000, 36_000, 0], volumes[0]);
    }

    [Fact]
    public async Task A_row_is_typed_corrected_and_solved_beside_another_method()
    {
        await Page.GotoAsync("/");
        await UploadAsync(Model);
        await Input("Rows").FillAsync("peak: 2 x >= lod");
        await PressAsync("Solve");
        await Expect(FieldAt("chanceConstrained.chanceConstraints[0].rows")).ToContainTextAsync("Did you mean load?");
        await Input("Rows").FillAsync("peak: 2 x >= load");
        await FieldAt("chanceConstrained.options.compare").GetByText("Expected values").ClickAsync();
        await PressAsync("Solve");

        // Half of 100 + 5 × 1.2816.
        await SeeAsync("Set x to 53.2");
        await Expect(Page.Locator("#chart-rows")).ToContainTextAsync("peak");
        await Expect(Page.Locator("#chart-methods li").Last).ToContainTextAsync("Cost 100 · no guarantee");
        Assert.Equal([ChanceMethod.ExpectedValue], (await ShownRunAsync()).Study.ChanceConstrained.Options.Compare);
    }
}
