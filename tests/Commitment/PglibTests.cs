using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Commitment.Tests;

public sealed class PglibTests
{
    // Invented.
    private const string Sample = """
        {
          "time_periods": 3, "demand": [60, 95, 40], "reserves": [5, 5, 0],
          "thermal_generators": {
            "steam": {
              "must_run": 0, "power_output_minimum": 20, "power_output_maximum": 100, "ramp_up_limit": 30,
              "ramp_down_limit": 70, "ramp_startup_limit": 80, "ramp_shutdown_limit": 21, "time_up_minimum": 3,
              "time_down_minimum": 2, "power_output_t0": 0, "unit_on_t0": 0, "time_down_t0": 4, "time_up_t0": 0,
              "startup": [{ "lag": 2, "cost": 100 }, { "lag": 4, "cost": 300 }, { "lag": 5, "cost": 900 }],
              "piecewise_production": [
                { "mw": 20, "cost": 400 }, { "mw": 60, "cost": 800 }, { "mw": 100, "cost": 1600 }
              ]
            }
          },
          "renewable_generators": {
            "wind": { "power_output_minimum": [0, 0, 5], "power_output_maximum": [10, 10, 10] },
            "sun": { "power_output_minimum": [0, 1, 0], "power_output_maximum": [20, 20, 20] }
          }
        }
        """;

    [Fact]
    public void Reserve_counts_against_the_ramp_as_in_the_librarys_model()
    {
        var study = Parse($"\uFEFF{Sample}");

        var result = study.UnitCommitment.Solve(default, TestContext.Current.CancellationToken);

        // The second hour needs 65 MW and 5 in reserve, so the first must give 40 and curtail.
        Assert.Equal([40, 65, 20], result.Units[0].OutputMw.Select(mw => Math.Round(mw, 6)));
        Assert.Equal(300 + 600 + 900 + 400, result.ExpectedCost, 1e-6);
        Assert.Equal(
            "Run 1 of 1 unit in the first period, starting 1. The schedule costs 2,200 over 3 periods",
            Summary.Of(study, new StudyResult { UnitCommitment = result }).Headline.Split(", and")[0]);
    }

    [Theory]
    [InlineData("\"time_periods\": 3", "\"time_periods\": 4", "demand has length 3, but time_periods is 4.")]
    [InlineData("\"reserves\"", "\"reserve\"", "reserve is no field of a pglib-uc file")]
    [InlineData("[60, 95", "[60, NaN", "The JSON is broken at line 2")]
    [InlineData("[60, 95", "[60, null", "demand[1] is null; it must be a number.")]
    [InlineData("\"ramp_up_limit\": 30,", "", "thermal_generators.steam.ramp_up_limit is missing.")]
    [InlineData("\"must_run\": 0", "\"must_run\": 2", "thermal_generators.steam.must_run is 2; it must be 0 or 1.")]
    [InlineData("\"unit_on_t0\": 0", "\"unit_on_t0\": 1", "thermal_generators.steam.power_output_t0 is 0")]
    [InlineData("\"lag\": 2", "\"lag\": 3", "thermal_generators.steam.startup[0].lag is 3")]
    [InlineData("1600", "900", "thermal_generators.steam.piecewise_production[2].cost is 900")]
    [InlineData("[0, 0, 5]", "[0, 0, 11]", "renewable_generators.wind.power_output_minimum[2] is 11")]
    [InlineData("\"sun\"", "\"wind\"", "renewable_generators.wind is given twice.")]
    public void A_fault_is_named_in_the_files_own_words(string right, string wrong, string start) => Assert.StartsWith(
        start, Assert.Throws<InvalidInputException>(() => Parse(Sample.Replace(right, wrong))).Message);

    [Fact]
    public void A_study_that_only_mentions_the_format_is_read_as_a_study() =>
        Assert.Equal("time_periods", Parse("""{ "name": "time_periods" }""").Name);

    private static Study Parse(string text) => StudyFile.Parse(Encoding.UTF8.GetBytes(text));
}
