using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies.Tests;

public sealed class EarlierResultTests : IDisposable
{
    private const string Result = """
        {"fit": {"speed": {"exponent": 0.5, "mean": 2}, "rated": 40, "paths": [{"values": [3, 4, "NaN"]}]}}
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task A_message_a_number_a_list_and_an_item_are_taken_from_a_result_that_PowerShell_saved()
    {
        File.WriteAllText(Path.Combine(folder.FullName, "r.json"), Result, Encoding.Unicode);

        var study = (await ReadAsync("""
            "wind": {
              "speed": {"result": "r.json", "field": "fit.speed"},
              "ratedPowerMw": {"result": "r.json", "field": "fit.rated"}
            },
            "pricePerMwh": {"result": "r.json", "field": "fit.paths[0].values"},
            "demandMw": 7,
            "sweep": {"reliabilities": [0.1, {"result": "r.json", "field": "fit.speed.exponent"}]}
            """)).HydroWind;

        Assert.Equal((0.5, 2, 40), (study.Wind.Speed.Exponent, study.Wind.Speed.Mean, study.Wind.RatedPowerMw));
        Assert.Equal([3, 4, double.NaN], study.PricePerMwh);
        Assert.Equal([7, 7, 7], study.DemandMw);
        Assert.Equal([0.1, 0.5], study.Sweep.Reliabilities);
    }

    [Theory]
    [InlineData(Result, "fit.sped", "Did you mean speed?")]
    [InlineData(Result, "fit.paths[1]", "that list has length 1")]
    [InlineData(Result, "fit.rated.mw", "that is one value")]
    [InlineData(Result, "fit.speed", "it must be a number")]
    [InlineData("""{"error": {"code": "INVALID_ARGUMENT"}}""", "fit", "It holds an error, not a result.")]
    [InlineData("Sell 16.5 MWh", "fit", "The JSON is broken at line 1")]
    [InlineData(null, "fit", "does not exist")]
    public async Task A_reference_that_leads_nowhere_is_refused_at_its_field(string? result, string field, string cause)
    {
        if (result is not null)
        {
            File.WriteAllText(Path.Combine(folder.FullName, "r.json"), result);
        }

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() =>
            ReadAsync($$""" "reliability": {"result": "r.json", "field": "{{field}}"} """));

        Assert.Equal("hydroWind.reliability", Assert.Single(refusal.Violations).Field);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void A_server_opens_no_result_file()
    {
        var refusal = Assert.Throws<InvalidInputException>(() =>
            MessageJson.Parse<Study>("""{"name": {"result": "r.json", "field": "name"}}"""));

        Assert.StartsWith("name names a file, which only \"energymesh run\" opens", refusal.Message);
    }

    private Task<Study> ReadAsync(string fields)
    {
        var path = Path.Combine(folder.FullName, "study.json");
        File.WriteAllText(path, $$"""{"hydroWind": { {{fields}} } }""");
        return StudyFile.ReadAsync(path, TestContext.Current.CancellationToken);
    }
}
