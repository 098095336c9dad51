using System.Text.Json.Nodes;

namespace EnergyMesh.Cli.Tests;

public sealed class RunTests : CommandTest
{
    [Fact]
    public async Task Json_is_one_line_with_zero_values_and_nothing_else()
    {
        var answer = await RunAsync("run", Write("half.json", Half), "--json");

        var result = Assert.Single(answer.Json)["rectangleProbability"]!;
        Assert.Equal((0, ""), (answer.Exit, answer.Error));
        Assert.Equal(0.5, (double)result["probability"]!, 1e-9);
        Assert.Empty(result["lowerGradient"]!.AsArray());
    }

    [Fact]
    public async Task The_summary_gives_the_decision_and_the_defaults()
    {
        var answer = await RunAsync("run", WritePlan("plan.json"));

        Assert.Equal((0, ""), (answer.Exit, answer.Error));
        Assert.Contains("Day-ahead profit", answer.Out);
        Assert.Contains("seed = 1", answer.Out);
    }

    [Fact]
    public async Task An_infeasible_study_is_a_result_with_its_own_exit_code()
    {
        var answer = await RunAsync("run", Write("half.json", Half), WriteInfeasible("dry.json"));

        Assert.Equal((3, ""), (answer.Exit, answer.Error));
        Assert.Contains("Infeasible", answer.Out);
    }

    [Fact]
    public async Task A_bad_study_does_not_stop_the_others_and_decides_the_exit_code()
    {
        var answer = await RunAsync(
            "run", "--json", WriteInfeasible("dry.json"), PathOf("absent.json"), Write("half.json", Half));

        Assert.Equal(2, answer.Exit);
        Assert.Equal(["hydroWind", "error", "rectangleProbability"], answer.Json.Select(KeyOf));

        static string KeyOf(JsonNode line) => line.AsObject().Single().Key;
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("{\"hydroWind\": {", "line 1")]
    [InlineData("{}", "nothing to solve")]
    [InlineData("""{"hydroWind": {"reliabilty": 0.7}}""", "Did you mean reliability?")]
    [InlineData("""{"hydroWind": {"reliability": "NaN"}}""", "hydroWind.reliability is NaN")]
    public async Task A_bad_file_is_explained_the_same_way_in_both_forms(string text, string words)
    {
        var path = Write("bad.json", text);

        var json = await RunAsync("run", path, "--json");
        var readable = await RunAsync("run", path);

        Assert.Equal((2, "INVALID_ARGUMENT", ""), (json.Exit, json.ErrorCodes.Single(), json.Error));
        Assert.Contains(words, json.ErrorMessage);
        Assert.Equal(new Answer(2, "", $"{path}: {json.ErrorMessage}{Environment.NewLine}"), readable);
    }

    [Fact]
    public async Task A_name_that_begins_with_an_at_sign_is_a_study_file() =>
        Assert.Contains("\"@absent.json\" does not exist", (await RunAsync("run", "@absent.json")).Error);

    [Fact]
    public async Task Names_are_shown_as_text_and_never_obeyed()
    {
        var named = WritePlan("[bold].json", study => study.Name = "[red]Süd[/] \e[2J\u009b\u202e[");

        var answer = await RunAsync("run", named, "absent\e[2J.json");

        Assert.Contains("[bold].json: [red]Süd[/]  [2J  [", answer.Out);
        Assert.Contains("absent [2J.json", answer.Error);
    }
}
