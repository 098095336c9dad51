using System.Text.RegularExpressions;
using EnergyMesh.Studies;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>The examples, and what the README and the docs show, work as they stand.</summary>
public partial class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"));

    private static IEnumerable<string> Kinds => StudyKind.All.Select(kind => kind.Key);

    [Fact]
    public async Task Every_example_and_every_self_contained_study_in_the_manual_is_solved()
    {
        var folder = Directory.CreateTempSubdirectory();
        var shown = Pages.SelectMany(page => StudyBlock().Matches(File.ReadAllText(page)))
            .Where(block => Kinds.Any(kind => block.Value.Contains($"\"{kind}\": {{")))
            .Where(block => !block.Value.Contains("\"file\"") && !block.Value.Contains("\"modelId\""))
            .ToList();
        foreach (var (index, block) in shown.Index())
        {
            File.WriteAllText(Path.Combine(folder.FullName, $"{index}.json"), block.Groups[1].Value);
        }

        var studies = new[] { Repository.PathOf("examples"), folder.FullName }.SelectMany(Directory.GetFiles).ToArray();
        using var run = new Command(Command.EnergyMesh, ["run", "--json", .. studies]);
        var (exitCode, output, errors) = await run.FinishAsync();
        folder.Delete(recursive: true);

        Assert.NotEmpty(shown);
        Assert.True(exitCode == 0, output + errors);
        Assert.Equal(studies.Length, output.Trim().Split('\n').Length);
    }

    [Fact]
    public async Task The_READMEs_run_command_prints_the_profit_that_the_README_gives()
    {
        var readme = File.ReadAllText(Repository.PathOf("README.md"));

        using var run = new Command(Command.EnergyMesh, RunCommand().Match(readme).Groups[1].Value.Split(' '));
        var (exitCode, output, _) = await run.FinishAsync();

        Assert.Equal(0, exitCode);
        Assert.Contains(Assert.Single(Profit().Matches(readme)).Groups[1].Value, output);
    }

    [Fact]
    public async Task The_tutorials_commands_print_what_it_shows_from_the_files_that_it_shows()
    {
        Command.Require("bash");
        var folder = Directory.CreateTempSubdirectory();
        var files = Directory.GetFiles(Repository.PathOf("examples/tutorial"));
        Array.ForEach(files, file => File.Copy(file, Path.Combine(folder.FullName, Path.GetFileName(file))));
        var blocks = Block().Matches(File.ReadAllText(Repository.PathOf("docs/tutorial.md")))
            .ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);

        using var shell = new Command(
            new() { ["WORK"] = folder.FullName, ["TOOL"] = AppContext.BaseDirectory },
            "bash",
            ["-ec", $"cd \"$WORK\"; PATH=$TOOL:$PATH\n{string.Concat(blocks["sh"])}"]);
        var output = await shell.OutputAsync();
        folder.Delete(recursive: true);

        Assert.NotEmpty(blocks["text"]);
        Assert.All(blocks["text"], shown => Assert.Contains(shown.Trim(), output));
        Assert.All(blocks["json"], shown => Assert.Contains(shown, files.Select(File.ReadAllText)));
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file()
    {
        var targets =
            from page in Pages
            from link in LocalLink().Matches(File.ReadAllText(page))
            select Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);

        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), target));
    }

    [GeneratedRegex("```(\\w+)\n([^`]*)```")]
    private static partial Regex Block();

    [GeneratedRegex("```jsonc?\n([^`]*)```")]
    private static partial Regex StudyBlock();

    [GeneratedRegex(@"frontend/Cli -- (run \S+)")]
    private static partial Regex RunCommand();

    [GeneratedRegex(@"earns ([\d,]+\.\d)")]
    private static partial Regex Profit();

    [GeneratedRegex(@"(?<!\w)\[[^\]]*\]\(([^):#]+)(?:#[^)]*)?\)")]
    private static partial Regex LocalLink();
}
