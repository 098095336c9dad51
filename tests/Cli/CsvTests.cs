namespace EnergyMesh.Cli.Tests;

public sealed class CsvTests : CommandTest
{
    [Fact]
    public async Task The_schedule_has_the_numbers_of_the_result()
    {
        var answer = await RunAsync("run", WritePlan("plan.json"), "--json", "--out", PathOf("new/out"));

        var rows = File.ReadLines(PathOf("new/out/plan.schedule.csv")).Select(line => line.Split(',')).ToList();
        var sale = Array.IndexOf(rows[0], "sale_mw");
        Assert.Equal(
            answer.Json.Single()["hydroWind"]!["saleMw"]!.AsArray().GetValues<double>(),
            rows.Skip(1).Select(row => double.Parse(row[sale])));
    }

    [Fact]
    public async Task Studies_with_the_same_file_name_keep_their_own_tables()
    {
        string[] studies = [Write("a/p.json", Half), Write("b/P.json", Half), Write("p-2.json", Half)];

        await RunAsync(["run", .. studies, "--out", PathOf("out")]);

        Assert.Equal(
            ["P-3.probability.csv", "p-2.probability.csv", "p.probability.csv"],
            Directory.GetFiles(PathOf("out")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Files_of_an_earlier_command_are_named_whether_replaced_or_left()
    {
        var replaced = Write("out/p.probability.csv", "old");
        var left = Write("out/p.gradient.csv", "old");
        var unrelated = Write("out/p.v2.gradient.csv", "old");

        var answer = await RunAsync("run", Write("p.json", Half), "--out", PathOf("out"));

        Assert.Contains($"Replaced {replaced}", answer.Error);
        Assert.Contains($"Warning: {left}", answer.Error);
        Assert.DoesNotContain(unrelated, answer.Error);
        Assert.Equal("old", File.ReadAllText(left));
    }

    [Fact]
    public async Task A_folder_that_cannot_be_made_is_a_failure_that_outranks_bad_input()
    {
        var answer = await RunAsync("run", Write("p.json", Half), "absent.json", "--json", "--out", Write("file", ""));

        Assert.Equal(1, answer.Exit);
        Assert.Equal(["FAILED_PRECONDITION", "INVALID_ARGUMENT"], answer.ErrorCodes);
    }
}
