using System.Text.Json;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>Studies with independently computed answers, which are kept beside the checkout.</summary>
public class CaseTests
{
    [Theory]
    [InlineData("cases/probability-core")]
    [InlineData("cases/probability-edges")]
    [InlineData("cases/hydro-wind")]
    [InlineData("cases/firming")]
    [InlineData("cases/pumped-storage")]
    [InlineData("cases/portfolio")]
    [InlineData("faults/studies")]
    public async Task The_command_passes_every_case(string group)
    {
        var (checker, folder) = (Repository.PathOf("../shared/tools/check.py"), $"../shared/{group}");
        Assert.SkipUnless(File.Exists(checker), "The cases are in ../shared, which is not there.");
        Command.Require("python3");
        var cases = Directory.GetFiles(Repository.PathOf(folder), "*.json");

        using var check = new Command("python3", [checker, Command.EnergyMesh, .. cases]);
        var output = await check.OutputAsync();

        Assert.Equal($"{cases.Length} passed, 0 failed", output.Trim());
    }

    [Fact]
    public async Task The_firming_cases_pass_by_Benders_too()
    {
        var folder = Repository.PathOf("../shared/cases/firming");
        Assert.SkipUnless(Directory.Exists(folder), "The cases are in ../shared, which is not there.");
        var cases = Directory.GetFiles(folder).Select(file => JsonElement.Parse(File.ReadAllText(file))).ToList();
        Assert.NotEmpty(cases);
        foreach (var entry in cases)
        {
            var study = MessageJson.Parse<Study>(entry.GetProperty("study").GetRawText());
            study.FirmingPlan.Robust.Algorithm = RobustAlgorithm.Benders;

            var plan = (await Command.SolveAsync(study)).FirmingPlan;

            var expected = Assert.Single(entry.GetProperty("expect").EnumerateArray());
            var (value, within) = (expected.GetProperty("value"), expected.GetProperty("within"));
            Assert.Equal(value.GetDouble(), plan.WorstCaseProfit, within.GetDouble());
            Assert.Contains("Benders", plan.Report.Method);
        }
    }
}
