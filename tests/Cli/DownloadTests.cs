using System.Text.Json;
using System.Text.Json.Nodes;
using EnergyMesh.Studies;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Cli.Tests;

/// <summary>Invented numbers in the layouts of real downloads, with a user's options and the right reading.</summary>
public sealed class DownloadTests : CommandTest
{
    private static readonly string Folder = Repository.PathOf("tests/Import/Downloads");

    public static TheoryData<string> Files => [.. AllExpected().Select(file => file.Key)];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Inspect_gives_the_right_reading(string file)
    {
        var expected = AllExpected()[file]!;
        var flags = from option in expected["options"]!.AsObject()
                    from value in option.Value is JsonArray list ? list.AsEnumerable() : [option.Value]
                    from word in new[] { $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(option.Key)}", $"{value}" }
                    select word;

        var answer = await RunAsync(["inspect", Path.Combine(Folder, file), "--json", .. flags]);

        Assert.True(answer.Exit == 0, answer.Out);
        var table = answer.Json.Single();
        var column = table["columns"]!.AsArray().Single(one => $"{one!["name"]}".StartsWith($"{expected["column"]}"))!;
        Assert.Equal($"{expected["firstUtc"]}", $"{table["start"]}");
        Assert.Equal((double)expected["periodHours"]!, (double)table["periodHours"]!, 1e-12);
        Assert.Equal((int)expected["count"]!, (int)column["count"]!);
        Assert.Equal((int?)expected["missingCount"] ?? 0, (int?)column["missingCount"] ?? 0);
        Assert.Equal((double)expected["mean"]!, (double)column["mean"]!, 1e-6);
        Assert.Equal($"{expected["unit"] ?? column["unit"]}", $"{column["unit"]}");
    }

    [Theory]
    [MemberData(nameof(Files))]
    public async Task A_study_gets_the_right_reading(string file)
    {
        var expected = AllExpected()[file]!;
        var json = new JsonObject
        {
            ["timeZone"] = (string?)expected["studyTimeZone"] ?? "UTC",
            ["seasonalFit"] = new JsonObject
            {
                ["series"] = new JsonArray(new JsonObject { ["values"] = Reference(file, expected) }),
            },
        };

        var fit = (await StudyFile.ReadAsync(Write("s.json", $"{json}"), Token)).SeasonalFit;

        var values = fit.Series[0].Values;
        var firstValues = expected["firstValues"]?.AsArray().Select(value => (double)value!).ToList() ?? [];
        Assert.Equal($"{expected["firstUtc"]}", $"{fit.HistoryStart.ToDateTime():s}Z");
        Assert.Equal((double)expected["periodHours"]!, fit.PeriodHours, 1e-12);
        Assert.Equal((int)expected["count"]!, values.Count);
        Assert.Equal((int?)expected["missingCount"] ?? 0, values.Count(double.IsNaN));
        Assert.Equal((double)expected["mean"]!, values.Where(double.IsFinite).Average(), 1e-6);
        Assert.Equal(firstValues, values.Take(firstValues.Count));
    }

    [Theory]
    [InlineData("ninja-units-comment.csv", 0.001, "\"electricity\" is in kW, as the text around the table says.")]
    [InlineData("home-assistant-irregular.csv", 1, "\"state\" states no unit, and was assumed to be in MW.")]
    public async Task A_plan_says_where_a_unit_comes_from(string file, double factor, string note)
    {
        var expected = AllExpected()[file]!;
        var json = new JsonObject { ["hydroWind"] = new JsonObject { ["demandMw"] = Reference(file, expected) } };
        var notes = new List<string>();

        var study = await StudyFile.ReadAsync(Write("s.json", $"{json}"), notes.Add, Token);

        Assert.Equal(factor * (double)expected["mean"]!, study.HydroWind.DemandMw.Average(), 1e-6);
        Assert.Contains(notes, text => text.StartsWith($"hydroWind.demandMw: {note}"));
    }

    private static JsonObject AllExpected() =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "expected.json")))!.AsObject();

    private static JsonNode Reference(string file, JsonNode expected)
    {
        var reference = expected["options"]!.DeepClone();
        reference["file"] = Path.Combine(Folder, file);
        reference["column"] = $"{expected["column"]}";
        return reference;
    }
}
