using System.Text;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>What an operator does, against the real services.</summary>
public sealed class JourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string SmallStudy = """
        { "hydroWind": {
          "periodHours": 1, "reliability": 0.99, "pricePerMwh": [30, 60, 45], "demandMw": 10,
          "hydro": {
            "maxPowerMw": 6, "mwhPerM3": 0.001, "inflowM3PerHour": 5000, "maxVolumeM3": 9e4, "initialVolumeM3": 5e4
          },
          "wind": { "gaussianPower": { "meanMw": 7, "standardDeviationMw": 2, "hourlyCorrelation": 0.8 } }
        } }
        """;

    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task The_example_is_corrected_changed_solved_charted_and_found_again()
    {
        await Page.GotoAsync("/");
        await AskAsync("Hydro-wind plan", "Enter my own figures");
        await Input("Name").FillAsync("Tomorrow <i>at 60%</i>");
        await Input("Reliability").FillAsync("60%");
        await Input("Turbine limit (MW)").FillAsync("-16,2");
        await PressAsync("Solve");

        await Expect(FieldAt("hydroWind.hydro.maxPowerMw")).ToContainTextAsync("Turbine limit is -16.2; it must be");
        await Expect(Input("Turbine limit (MW)")).ToBeFocusedAsync();
        await Input("Turbine limit (MW)").FillAsync("16,2");
        await PressAsync("Solve");

        await SeeAsync("Simulated reliability");
        var run = await ShownRunAsync();
        var (study, plan) = (run.Study.HydroWind, run.Result.HydroWind);
        Assert.Equal((0.6, 16.2), (study.Reliability, study.Hydro.MaxPowerMw));
        await SeeAsync($"a day ahead for {plan.Profit:N0}");
        Assert.Equal(plan.SaleMw, (await PlottedAsync("sale", "Sale"))[0][..^1]);
        Assert.Equal(study.PricePerMwh, (await PlottedAsync("sale", "Price"))[0][..^1]);
        Assert.Equal(plan.SupportMw, (await PlottedAsync("support", "Support"))[0][..^1]);
        Assert.Equal(plan.VolumeM3.Prepend(3_200_000), (await PlottedAsync("reservoir", "Volume"))[0]);
        Assert.Equal(plan.Profit, (await PlottedAsync("sweep", "This plan"))[0].Single());
        Assert.Equal(1, (await PlottedAsync("stress-plan", "This plan"))[0].Sum(), 1e-9);

        var (covering, failing) = (await PlottedAsync("wind", "Covers"), await PlottedAsync("wind", "Fails"));
        Assert.Equal(40, covering.Length + failing.Length);
        Assert.DoesNotContain(covering, FallsShort);
        Assert.All(failing, supply => Assert.True(FallsShort(supply)));

        await Page.Locator("#chart-sale").ScrollIntoViewIfNeededAsync();
        await Expect(Page.Locator("#chart-sale .legendtext").First).ToBeInViewportAsync();

        var file = await DownloadAsync(() => FollowAsync("Download result"));
        Assert.Equal(run.Result, StudyResult.Parser.ParseJson(file));

        await FollowAsync("Runs");
        await FollowAsync("Tomorrow <i>at 60%</i>");
        await SeeAsync($"a day ahead for {plan.Profit:N0}");

        bool FallsShort(double[] supply) => supply.Zip(study.DemandMw).Any(hour => hour.First < hour.Second - 1e-6);
    }

    [Fact]
    public async Task An_unreachable_promise_from_a_file_is_lowered_in_one_click_and_the_runs_are_compared_and_tidied()
    {
        await Page.GotoAsync("/");
        await UploadAsync(SmallStudy);
        await Expect(Input("Expected wind power (MW)")).ToHaveValueAsync("7");
        await PressAsync("Solve");
        await SeeAsync("No plan was found for a reliability of 99%");
        var highest = (await ShownRunAsync()).Result.HydroWind.MaxReliability;

        await Page.GetByRole(AriaRole.Button, new() { Name = "Plan for" }).ClickAsync();

        await SeeAsync("Simulated reliability");
        var firm = await ShownRunAsync();
        Assert.InRange(firm.Study.HydroWind.Reliability, highest - 0.02, highest);

        await PressAsync("Rename");
        await Expect(Input("Name of the run")).ToBeFocusedAsync();
        await Page.Keyboard.TypeAsync("<b>Firm</b>\n");
        await Expect(Page.Locator("h1")).ToHaveTextAsync("<b>Firm</b>");
        await FollowAsync("Edit a copy");
        await Expect(Page.Locator("h1")).ToBeFocusedAsync();
        await Expect(Input("Name")).ToHaveValueAsync("<b>Firm</b>");
        await Input("Name").FillAsync("Loose");
        await Input("Reliability").FillAsync("20%");
        await Input("Turbine limit (MW)").FillAsync("20");
        await PressAsync("Solve");
        await PressAsync("Compare");
        await Input("Compare <b>Firm</b>").ClickAsync();
        await FollowAsync("Compare these two");

        var inputs = Page.GetByRole(AriaRole.Table, new() { Name = "Inputs that differ" }).Locator("tbody tr > *");
        await Expect(inputs).ToHaveTextAsync([
            "Reliability", $"{firm.Study.HydroWind.Reliability}", "0.2", "Promise.",
            "Turbine limit (MW)", "6", "20", "Hydro plant.",
        ]);
        await SeeAsync($"−{(100 * firm.Study.HydroWind.Reliability) - 20:0.#} points");
        Assert.Equal(firm.Result.HydroWind.SaleMw, (await PlottedAsync("sale-A", "Sale"))[0][..^1]);
        await Page.WaitForFunctionAsync("document.querySelector('#chart-sale-A').layout.yaxis.range[1] > 6.5");

        await FollowAsync("Loose");
        await PressAsync("Delete");
        await PressAsync("Delete for good");
        await Expect(Page.GetByRole(AriaRole.Listitem).GetByRole(AriaRole.Link))
            .ToHaveTextAsync(["<b>Firm</b>", "Hydro-wind plan"]);
    }

    [Fact]
    public async Task Pasted_columns_and_choices_reach_the_downloaded_study()
    {
        await Page.GotoAsync("/studies/hydro-wind");
        await UploadAsync("""{ "hydroWind": { "reliabilty": 0.5 } }""");
        await SeeAsync("Did you mean reliability?");
        await UploadAsync(SmallStudy);
        await Expect(Input("Reliability")).ToHaveValueAsync("0.99");

        var prices = Input("Day-ahead price (per MWh)");
        await prices.FillAsync("25,5\nn/a\n40");
        await prices.BlurAsync();
        await Expect(FieldAt("hydroWind.pricePerMwh")).ToContainTextAsync("\"n/a\" as value 2");
        await prices.FillAsync("25,5\n-3\n40\n12,25\n");
        await Page.GetByText("Allow spill").ClickAsync();
        await Page.GetByText("Genz's method", new() { Exact = true }).ClickAsync();
        await Input("Accuracy level").FillAsync("2");
        var file = await DownloadAsync(() => PressAsync("Download study"));

        var study = StudyFile.Parse(Encoding.UTF8.GetBytes(file)).HydroWind;
        Assert.Equal([25.5, -3, 40, 12.25], study.PricePerMwh);
        Assert.Equal([10.0, 10, 10, 10], study.DemandMw);
        Assert.Equal((true, Method.Genz, 2), (study.Hydro.AllowSpill, study.Method, study.AccuracyLevel));
    }
}
