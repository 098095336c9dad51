using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies.Tests;

public sealed class SummaryTests
{
    private const string HalfHours = """
        {
          "start": "2024-03-31T01:30:00+01:00", "timeZone": "Europe/Berlin",
          "hydroWind": {
            "periodHours": 0.5, "reliability": 0.9, "pricePerMwh": [400, -5.125], "demandMw": 8,
            "hydro": { "initialVolumeM3": 3000 }
          }
        }
        """;

    private const string Plan = """
        { "hydroWind": {
          "profit": 2000, "reliability": 0.9004, "saleMw": [10, 0], "supportMw": [2, 4], "volumeM3": [2500, 2000],
          "simulatedReliability": 0.901,
          "simulation": { "pathCount": 1000, "lower": 0.88, "upper": 0.92, "shortfallShare": [0.05, 0.07] },
          "sweep": [
            { "feasible": true, "profit": 2400, "reliability": 0.2, "simulatedReliability": 0.21 },
            { "promisedReliability": 0.99 }
          ],
          "report": { "termination": "TERMINATION_LOCALLY_OPTIMAL" }
        } }
        """;

    [Fact]
    public void Every_kind_in_the_contract_is_registered_once() => Assert.Equal(
        Study.Descriptor.Oneofs.Single().Fields.Select(field => field.JsonName).Order(),
        StudyKind.All.Select(kind => kind.Key).Order());

    [Fact]
    public void A_plan_opens_with_its_energy_and_its_risk()
    {
        var summary = Summarize(HalfHours, Plan);

        Assert.StartsWith("Sell 5.00 MWh a day ahead for 2,000, and keep 3.00 MWh", summary.Headline);
        Assert.Contains("a risk of 10%", summary.Headline);
        Assert.Equal("400 less than with no promise", summary.Figures[0].Note);
        Assert.Contains("88% to 92%", summary.Figures[3].Note);
    }

    [Fact]
    public void A_schedule_is_exported_with_units_offsets_and_every_digit() => Assert.Equal(
        "start,price_per_mwh,demand_mw,sale_mw,support_mw,end_volume_m3,shortfall_share\r\n"
            + "2024-03-31T01:30:00+01:00,400,8,10,2,2500,0.05\r\n"
            + "2024-03-31T03:00:00+02:00,-5.125,8,0,4,2000,0.07\r\n",
        Summarize(HalfHours, Plan).Tables[0].ToCsv());

    [Fact]
    public void An_unreachable_point_of_the_sweep_has_no_profit_rather_than_zero() =>
        Assert.EndsWith("0.99,no,,,\r\n", Summarize(HalfHours, Plan).Tables[1].ToCsv());

    [Fact]
    public void An_infeasible_study_says_what_can_be_reached()
    {
        var summary = Summarize(HalfHours, """
            { "hydroWind": { "maxReliability": 0.831, "report": { "termination": "TERMINATION_INFEASIBLE" } } }
            """);

        Assert.EndsWith("is 83.1%.", summary.Headline);
        Assert.Empty(summary.Figures);
        Assert.Empty(summary.Tables);
    }

    [Fact]
    public void A_probability_that_underflows_is_given_by_its_logarithm() => Assert.EndsWith(
        "is exp(-900).",
        Summarize(Example.Named("probability").Text, """{ "rectangleProbability": { "logProbability": -900 } }""")
            .Headline);

    [Fact]
    public void Text_is_never_exported_as_a_formula() => Assert.Equal(
        "unit\r\n'=1+1\r\n'-A1\r\n\"'@a,b\"\r\nplain\r\n",
        new Table("units", "Units", [Column.Texts("unit", "Unit", ["=1+1", "-A1", "@a,b", "plain"])]).ToCsv());

    [Theory]
    [InlineData("=1", "'=1")]
    [InlineData(" +1", "' +1")]
    [InlineData("\t=1", "\t'=1")]
    [InlineData("\r\n@A1", "\r\n'@A1")]
    [InlineData("\uFF1D1", "'\uFF1D1")]
    [InlineData("Lake;=1;-2", "Lake;'=1;'-2")]
    [InlineData("Lake;\"=1", "Lake;'\"\"=1")]
    [InlineData("Lake 1-2; north", "Lake 1-2; north")]
    public void Nor_is_a_header_or_what_follows_another_separator(string text, string exported)
    {
        var csv = new Table("units", "Units", [Column.Texts(text, "Unit", [text])]).ToCsv();

        Assert.Contains(csv, new[] { $"{exported}\r\n{exported}\r\n", $"\"{exported}\"\r\n\"{exported}\"\r\n" });
    }

    [Theory]
    [InlineData(0, "0%")]
    [InlineData(0.7, "70%")]
    [InlineData(0.97549, "97.5%")]
    [InlineData(0.99996, "99.996%")]
    [InlineData(0.000012, "0.0012%")]
    [InlineData(1e-12, "under 0.000001%")]
    [InlineData(1 - 1e-12, "over 99.999999%")]
    [InlineData(1, "100%")]
    public void Rounding_never_claims_certainty(double share, string text) => Assert.Equal(text, Words.Percent(share));

    [Fact]
    public void Noise_below_zero_has_no_sign() => Assert.Equal("0.00", Words.Fixed(-1e-12, 2));

    private static Summary Summarize(string study, string result) =>
        Summary.Of(MessageJson.Parse<Study>(study), MessageJson.Parse<StudyResult>(result));
}
