using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

public sealed class HedgingJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Supplier = """
        { "supplyHedging": {
          "periodHours": 1, "reliability": 0.95,
          "load": { "range": { "meanMw": [70, 90], "minMw": 0, "maxMw": 400 } },
          "sources": [
            { "name": "<b>Block</b>", "kind": "SOURCE_KIND_CONTRACT", "maxMw": 50, "costPerMwh": 30 },
            { "name": "Market", "kind": "SOURCE_KIND_MARKET", "maxMw": 100, "costPerMwh": 100 }
          ]
        } }
        """;

    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task Pasted_scenarios_are_corrected_and_hedged_as_far_as_the_supply_allows()
    {
        await Page.GotoAsync("/");
        await UploadAsync(Supplier);
        await ChooseAsync("Scenarios");
        await Input("Load scenarios (MW)").FillAsync("45%\t45%\t10%\n60\t-70\t90\n100\t80\t400");
        await PressAsync("Solve");
        await Expect(FieldAt("supplyHedging.load.sample.scenarios")).ToContainTextAsync("column 2, period 1 is -70");
        await Input("Load scenarios (MW)").FillAsync("45%\t45%\t10%\n60\t70\t90\n100\t80\t400");
        await PressAsync("Solve");

        await SeeAsync("No plan reaches a reliability of 95%. The highest is 90%.");
        await PressAsync("Plan for 89% instead");

        // 2 × 50 × 30 + (20 + 50) × 100
        await SeeAsync("Sign “<b>Block</b>”, and line up 170 MWh in all, for 10,000.");
        var load = await PlottedAsync("mix", "Expected load");
        Assert.Equal([67.5, 121, 121], load[0].Select(mw => Math.Round(mw, 6)));
        await Expect(Page.Locator("#chart-mix .legend")).ToContainTextAsync("<b>Block</b>");
        await SeeAsync("guaranteed on these scenarios only");
    }
}
