using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Studies.Tests;

public sealed class StudyFileTests
{
    private const string Json = """{ "name": "Süd 风", "hydroWind": { "pricePerMwh": [1.5, -2], "demandMw": 7 } }""";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Every_Unicode_encoding_is_read_with_or_without_its_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        var bare = StudyFile.Parse(encoding.GetBytes(Json));
        var marked = StudyFile.Parse(encoding.GetBytes($"\uFEFF{Json}"));

        Assert.Equal("Süd 风", bare.Name);
        Assert.Equal([7.0, 7.0], bare.HydroWind.DemandMw);
        Assert.Equal(bare, marked);
    }

    [Fact]
    public void Text_that_cannot_be_decoded_is_refused_and_not_repaired()
    {
        Assert.Contains("UTF-8", Refusal(Encoding.Latin1.GetBytes(Json)));
        Assert.Contains("cut short", Refusal(Encoding.Unicode.GetBytes(Json)[..^1]));
    }

    [Theory]
    [InlineData("examples/absent.json", "does not exist")]
    [InlineData("absent/study.json", "does not exist")]
    [InlineData("examples", "is a folder")]
    public async Task A_path_without_a_file_is_named(string relative, string cause)
    {
        var path = Repository.PathOf(relative);

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => StudyFile.ReadAsync(path, Cancellation));

        Assert.Contains(path, refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public async Task The_size_limit_is_exact()
    {
        var padded = new byte[StudyFile.MaxBytes + 1];
        Array.Fill(padded, (byte)' ');
        Encoding.UTF8.GetBytes(Json, padded);

        var study = await StudyFile.ReadAsync(new MemoryStream(padded, 0, StudyFile.MaxBytes), Cancellation);
        var refusal = await Assert.ThrowsAsync<InvalidInputException>(
            () => StudyFile.ReadAsync(new MemoryStream(padded), Cancellation));

        Assert.Equal("Süd 风", study.Name);
        Assert.Contains("over 64 MB", refusal.Message);
    }

    [Fact]
    public async Task Every_example_is_built_in_and_survives_being_written()
    {
        var files = Directory.GetFiles(Repository.PathOf("examples"), "*.json");
        Assert.Equal(files.Length, Example.All.Count);
        foreach (var file in files)
        {
            var study = Example.Named(Path.GetFileNameWithoutExtension(file)).ToStudy();

            Assert.Equal(await StudyFile.ReadAsync(file, Cancellation), study);
            Assert.Equal(study, StudyFile.Parse(Encoding.UTF8.GetBytes(StudyFile.Format(study))));
        }
    }

    [Fact]
    public void A_misspelt_example_gets_a_suggestion() => Assert.Contains(
        "Did you mean hydro-wind?", Assert.Throws<InvalidInputException>(() => Example.Named("hydrowind")).Message);

    [Fact]
    public void A_written_file_keeps_numbers_in_rows_and_keeps_empty_options()
    {
        const string Text = """
            {
              "name": "Süd",
              "hydroWind": {
                "reliability": 0,
                "pricePerMwh": [
                  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
                  13
                ],
                "demandMw": [1, "Infinity"],
                "sweep": {}
              }
            }

            """;

        Assert.Equal(Text, StudyFile.Format(StudyFile.Parse(Encoding.UTF8.GetBytes(Text))));
    }

    private static string Refusal(byte[] content) =>
        Assert.Throws<InvalidInputException>(() => StudyFile.Parse(content)).Message;
}
