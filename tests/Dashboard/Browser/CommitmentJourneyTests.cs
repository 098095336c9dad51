using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

public sealed class CommitmentJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task Pasted_units_on_a_small_tree_give_the_dispatch_of_each_scenario()
    {
        const string Header = "name\tminMw\tmaxMw\tcostPerMwh\tstartCosts\n";
        await Page.GotoAsync("/studies/unit-commitment");
        await Input("Units").FillAsync($"{Header}<b>Coal</b>\t400\t100\t20\t\nGas\t10\t50\t60,5\t1:100 5:200");
        await Input("Plants").FillAsync("");
        await Input("Demand (MW)").FillAsync("80; 90; 130");
        await Input("Spinning reserve (MW)").FillAsync("5");
        await Input("Renewables on offer (MW)").FillAsync("");
        await Input("Parents").FillAsync("-1; 0; 0");
        await Input("Probabilities").FillAsync("1; 0.75; 0.25");
        await PressAsync("Solve");
        await Expect(FieldAt("unitCommitment.units")).ToContainTextAsync("unit 1, minMw is 400, above maxMw");
        await Input("Units").FillAsync($"{Header}<b>Coal</b>\t40\t100\t20\t\nGas\t10\t50\t60,5\t1:100 5:200");
        await PressAsync("Solve");

        // 1,600 + 0.75 × 1,800 + 0.25 × (2,000 + 1,815 + 200)
        await SeeAsync("costs 3,954 on average, across 2 scenarios");
        var demand = await PlottedAsync("dispatch", "Demand");
        Assert.Equal([80, 90, 90], demand[0]);
        await Expect(Page.Locator("#chart-dispatch .legend")).ToContainTextAsync("<b>Coal</b>");
        await Expect(Page.Locator("#chart-commitment .js-line")).ToHaveCountAsync(1);
        await PressAsync("Highest demand");

        await SeeAsync("Scenario 2 of 2 ends at node 2. It has a chance of 25%");
        await Expect(Page.Locator("#chart-commitment .js-line")).ToHaveCountAsync(2);
        await Page.WaitForFunctionAsync("document.querySelector('#chart-dispatch').data[1].y[1] === 30");
        var bound = (await ShownRunAsync()).Result.UnitCommitment.LowerBound;
        Assert.Equal(bound, (await PlottedAsync("bounds", "Lower bound"))[0][^1], 1e-6);
    }
}
