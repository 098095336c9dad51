using EnergyMesh.Studies;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Cli.Tests;

public sealed class UsageTests : CommandTest
{
    [Theory]
    [InlineData("", "serve")]
    [InlineData("run --help", "--server")]
    [InlineData("serve --help", "--data-dir")]
    public async Task Help_is_not_an_error(string line, string words)
    {
        var answer = await RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((0, ""), (answer.Exit, answer.Error));
        Assert.Contains(words, answer.Out);
    }

    [Theory]
    [InlineData("solve", "solve")]
    [InlineData("run", "STUDY.json")]
    [InlineData("run a.json --jsno", "--jsno")]
    [InlineData("run a.json --out", "--out")]
    [InlineData("run a.json --out ", "--out")]
    [InlineData("run a.json --out --json", "--out")]
    [InlineData("run a.json --server", "--server")]
    [InlineData("run a.json --server nowhere", "--server")]
    [InlineData("serve --http-port 65536", "--http-port")]
    [InlineData("serve --grpc-port many", "--grpc-port")]
    [InlineData("example hydrowind", "Did you mean hydro-wind?")]
    public async Task A_wrong_command_line_exits_with_2_and_prints_no_result(string line, string words)
    {
        var answer = await RunAsync(line.Split(' '));

        Assert.Equal((2, ""), (answer.Exit, answer.Out));
        Assert.Contains(words, answer.Error);
    }

    [Fact]
    public async Task Every_example_is_listed_and_printed_as_its_file()
    {
        var listed = (await RunAsync("example")).Out.TrimEnd().Split('\n').Select(line => line.Split(' ')[0]).ToList();

        Assert.Equal(Example.All.Select(example => example.Name), listed);
        foreach (var name in listed)
        {
            var file = await File.ReadAllTextAsync(Repository.PathOf($"examples/{name}.json"), Token);
            Assert.Equal(new Answer(0, file, ""), await RunAsync("example", name));
        }
    }
}
