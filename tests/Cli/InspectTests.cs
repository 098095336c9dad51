namespace EnergyMesh.Cli.Tests;

public sealed class InspectTests : CommandTest
{
    private const string Prices = """
        Invented prices
        Datum;[bold]Preis [€/MWh]
        31.03.2024 00:00;1.000,5
        31.03.2024 01:00;-
        31.03.2024 03:00;0
        """;

    [Fact]
    public async Task Json_gives_the_period_and_the_figures_of_each_column()
    {
        var answer = await RunAsync("inspect", Write("a.csv", Prices), "--time-zone", "Europe/Berlin", "--json");

        var table = Assert.Single(answer.Json);
        var column = Assert.Single(table["columns"]!.AsArray())!;
        string[] figures = ["count", "missingCount", "min", "max", "mean"];
        Assert.Equal((0, ""), (answer.Exit, answer.Error));
        Assert.Equal((1, "2024-03-30T23:00:00Z"), ((double)table["periodHours"]!, (string?)table["start"]));
        Assert.Equal("[bold]Preis [€/MWh]", (string?)column["name"]);
        Assert.Equal([3, 1, 0, 1000.5, 500.25], figures.Select(name => (double)column[name]!));
    }

    [Fact]
    public async Task The_readable_view_says_how_the_file_was_read_and_where_its_gaps_are()
    {
        var answer = await RunAsync("inspect", Write("a.csv", Prices), "--time-zone", "Europe/Berlin");

        Assert.Contains("parted by semicolons", answer.Out);
        Assert.Contains("row 2, above 3 rows", answer.Out);
        Assert.Contains("[bold]Preis [€/MWh]: missing for 1 period from Sun 31 Mar 2024 01:00 +01:00.", answer.Out);
    }

    [Theory]
    [InlineData(Prices, "--time-zone", "Europe/Berlin")]
    [InlineData("t,v\n01/02/2024,1", "--day-first", "false")]
    [InlineData("v;w\n1.234;2", "--decimal-mark", "comma")]
    [InlineData("t,v\n2024-01-01,1\n2024-01-01,2", "--duplicates", "last")]
    [InlineData("t,v\n2024-W01,1", "--time-column", "none")]
    public async Task A_doubt_is_bad_input_that_names_the_flag_which_settles_it(string text, string flag, string value)
    {
        var path = Write("a.csv", text);

        var refused = await RunAsync("inspect", path, "--json");
        var settled = await RunAsync("inspect", path, flag, value);

        Assert.Equal((2, "INVALID_ARGUMENT", 0), (refused.Exit, refused.ErrorCodes.Single(), settled.Exit));
        Assert.Contains($"Give {flag} ", refused.ErrorMessage);
    }

    [Fact]
    public async Task Every_option_of_a_table_has_a_flag()
    {
        var help = await RunAsync("inspect", "--help");

        Assert.All(
            Forecasting.V1.TableOptions.Descriptor.Fields.InDeclarationOrder(),
            field => Assert.Contains($"--{field.Name.Replace('_', '-')} <", help.Out));
    }

    [Fact]
    public async Task A_plan_that_meets_a_gap_says_which_time_is_missing()
    {
        Write("a.csv", "t,price\n2024-01-01 00:00,5\n2024-01-01 01:00,6\n2024-01-01 03:00,7");
        var plan = Write("plan.json", """{"hydroWind": {"pricePerMwh": {"file": "a.csv", "column": "price"}}}""");

        var answer = await RunAsync("run", plan, "--json");

        Assert.Contains("pricePerMwh[2] is NaN, since there is no value for 2024-01-01T02:00:00Z", answer.ErrorMessage);
        Assert.Contains("Give \"fill\"", answer.ErrorMessage);
    }
}
