using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>From two files as they were saved to a solved plan and its CSV file.</summary>
public sealed class DataJourneyTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Prices = """
        Invented prices
        Datum;Zone;<i>Preis</i> [ct/kWh]
        31.03.2024 00:00;1;4,5
        31.03.2024 01:00;1;-
        31.03.2024 03:00;1;6,5
        """;

    private const string Meter = """
        time,spare,load [kW]
        2024-03-30T23:00Z,0,100
        2024-03-31T00:00Z,0,200
        2024-03-31T01:00Z,0,300
        2024-03-31T02:00Z,0,400
        """;

    protected override IMeshModule Planning { get; } = new PlanningModule();

    [Fact]
    public async Task Irregular_readings_of_two_sensors_are_filtered_and_averaged()
    {
        const string log = """
            time,sensor,phase,power [kW]
            2024-05-01T00:00:00Z,roof,L1,4
            2024-05-01T00:07:00Z,roof,L2,9
            2024-05-01T00:13:00Z,shed,L1,9
            2024-05-01T00:30:00Z,roof,L1,2
            2024-05-01T01:11:00Z,roof,L1,2
            2024-05-01T01:18:00Z,shed,L1,9
            """;
        await Page.GotoAsync("/data");

        await UploadAsync(Page.GetByLabel("Open a table"), "log.csv", log);
        await SeeAsync("Set \"Where\" to sensor=roof or sensor=shed");
        await Input("Where").FillAsync("sensor=roof; phase=L1");
        await Input("Where").BlurAsync();
        await SeeAsync("Set \"Period hours\" to average");
        await Input("Period hours").FillAsync("1");
        await Input("Period hours").BlurAsync();

        await Expect(Page.Locator("tr.chosen td")).ToHaveTextAsync(["power [kW]", "kW", "2", "0", "2", "2.5", "3"]);
        await Expect(Input("Period hours")).ToHaveValueAsync("1");
    }

    [Fact]
    public async Task A_file_is_corrected_joined_by_another_in_a_form_and_becomes_a_plan_and_its_CSV()
    {
        var plan = Page.GetByRole(AriaRole.Group, new() { Name = "Hydro-wind" });
        await Page.GotoAsync("/data");

        await UploadAsync(Page.GetByLabel("Open a table"), "prices.csv", Prices);
        await SeeAsync("Set \"Time zone\" to Europe/Berlin");
        await Input("Time zone").FillAsync("Europe/Berlin");
        await Input("Time zone").BlurAsync();
        await Expect(Page.Locator("figcaption")).ToContainTextAsync("<i>Preis</i> [ct/kWh]");
        await plan.GetByText("Day-ahead price").ClickAsync();
        await Expect(plan).ToContainTextAsync("has no value for Sun 31 Mar 2024 01:00 +01:00");
        await Input("Fill").SelectOptionAsync("linear");
        await SeeAsync("Filled 1 missing value.");
        await plan.GetByText("Day-ahead price").ClickAsync();
        await Expect(plan).ToContainTextAsync("has 3 periods of 1 hour");
        await FollowAsync("Open the form");

        await UploadAsync(FieldAt("hydroWind.demandMw").GetByLabel("Load from a file"), "meter.csv", Meter);
        await PressAsync("load [kW]");
        await SeeAsync("Converted from kW to MW.");
        await Input("Least final volume (m³)").FillAsync("");
        await PressAsync("Solve");

        var csv = await DownloadAsync(() => FollowAsync("Download CSV: Schedule"));
        var run = await ShownRunAsync();
        var (study, rows) = (run.Study, csv.Trim().Split("\r\n").Skip(1).Select(row => row.Split(',')).ToList());
        Assert.Equal([45, 55, 65], study.HydroWind.PricePerMwh);
        Assert.Equal([0.1, 0.2, 0.3], study.HydroWind.DemandMw);
        Assert.Equal(new DateTime(2024, 3, 30, 23, 0, 0), study.Start.ToDateTime());
        Assert.Equal("Europe/Berlin", study.TimeZone);
        Assert.Equal(
            ["2024-03-31T00:00:00+01:00", "2024-03-31T01:00:00+01:00", "2024-03-31T03:00:00+02:00"],
            rows.Select(row => row[0]));
        Assert.Equal(run.Result.HydroWind.SaleMw, rows.Select(row => double.Parse(row[3])));
    }
}
