using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>Studies with independently computed answers, which are kept beside the checkout.</summary>
public class CaseTests
{
    [Theory]
    [InlineData("probability-core")]
    [InlineData("hydro-wind")]
    public async Task The_command_passes_every_case(string group)
    {
        var (checker, folder) = (Repository.PathOf("../shared/tools/check.py"), $"../shared/cases/{group}");
        var python = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Select(place => Path.Combine(place, "python3"))
            .FirstOrDefault(File.Exists);
        Assert.SkipUnless(File.Exists(checker), "The cases are in ../shared, which is not there.");
        Assert.SkipWhen(python is null, "The cases' checker needs python3, which is not on the PATH.");
        var cases = Directory.GetFiles(Repository.PathOf(folder), "*.json");

        using var check = new Command(python, [checker, Command.EnergyMesh, .. cases]);
        var (exitCode, output, errors) = await check.FinishAsync();

        Assert.True(exitCode == 0, output + errors);
        Assert.Equal($"{cases.Length} passed, 0 failed", output.Trim());
    }
}
