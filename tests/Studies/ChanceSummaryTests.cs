using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies.Tests;

public sealed class ChanceSummaryTests
{
    private const string Model = """
        { "chanceConstrained": {
          "variables": [{ "name": "=gas", "cost": 2 }, { "name": "idle", "cost": 9 }, { "name": "hydro", "cost": 1 }],
          "chanceConstraints": [{ "reliability": 0.8, "rows": [{}] }, { "reliability": 0.99, "rows": [{}] }],
          "options": { "simulationCount": 2000 }
        } }
        """;

    private const string Valley = """
        { "hydroValley": { "periodHours": 2, "reliability": 0.8, "pricePerMwh": [10, 50] } }
        """;

    [Fact]
    public void A_decision_opens_with_its_dearest_variables_and_the_promise_that_is_most_strained()
    {
        var summary = Summarize(Model, """
            { "chanceConstrained": {
              "objective": 30.00125, "values": [0.000625, 0, 30],
              "checks": [
                { "name": "day", "simulatedReliability": 0.85, "simulatedUpper": 0.87, "failureShares": [0.15] },
                { "simulatedReliability": 0.95, "simulatedUpper": 0.96, "failureShares": [0.05] }
              ],
              "comparison": [
                { "method": "CHANCE_METHOD_INDIVIDUAL", "termination": "TERMINATION_OPTIMAL", "objective": 30 },
                { "method": "CHANCE_METHOD_SCENARIOS", "termination": "TERMINATION_LIMIT_REACHED" }
              ],
              "report": { "termination": "TERMINATION_OPTIMAL" }
            } }
            """);

        Assert.Equal(
            "Set hydro to 30 and =gas to 0.000625, for a cost of 30.001. Constraint 2, the tightest of 2 promises, "
                + "then holds in 95% of the simulated outcomes, which leaves a risk of 5%; this method misses the 99% "
                + "asked for.",
            summary.Headline);
        Assert.EndsWith("from 2,000 independent outcomes", summary.Figures[^1].Note);
        Assert.Contains("'=gas,0.000625,0.00125", summary.Tables[0].ToCsv());
        Assert.Contains("Limit reached,,,", summary.Tables.Single(table => table.Name == "methods").ToCsv());
    }

    [Fact]
    public void A_valley_opens_with_its_energy_and_has_two_columns_for_each_machine()
    {
        var summary = Summarize(Valley, """
            { "hydroValley": {
              "objective": 700, "revenue": 940, "waterValueChange": -240, "reliability": 0.8, "simulatedUpper": 0.81,
              "reservoirs": [{ "name": "Lake", "volumeM3": [5, 3], "inflowM3PerS": [1, 1], "spillM3PerS": [0, 0] }],
              "turbines": [{ "name": "=Dam", "flowM3PerS": [0, 8], "powerMw": [0, 10] }],
              "pumps": [{ "name": "Lift", "flowM3PerS": [2, 0], "powerMw": [3, 0] }],
              "report": { "termination": "TERMINATION_OPTIMAL" }
            } }
            """);

        Assert.StartsWith("Generate 20.0 MWh and pump with 6.00 MWh, for a revenue of 940.", summary.Headline);
        Assert.Equal("the revenue, less 240 in stored water", summary.Figures[0].Note);
        Assert.Equal(
            "start_hour,price_per_mwh,flow_m3_per_s =Dam,power_mw =Dam,flow_m3_per_s Lift,power_mw Lift\n"
                + "0,10,0,0,2,3\n2,50,8,10,0,0\n",
            summary.Tables[0].ToCsv().ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("INFEASIBLE", "\"maxReliability\": 0.7,", "No plan reaches a reliability of 80%. The highest is 70%.")]
    [InlineData("INFEASIBLE", "\"maxReliability\": 0.9,", "This method finds no plan, although the promise")]
    [InlineData("INFEASIBLE", "", "No plan meets the limits of this study.")]
    [InlineData("LIMIT_REACHED", "", "No plan was found, although one may exist.")]
    public void A_result_without_a_plan_says_why(string termination, string highest, string headline)
    {
        var summary = Summarize(Valley, $$"""
            { "hydroValley": {
              {{highest}}
              "report": { "termination": "TERMINATION_{{termination}}", "infeasibility": { "required": 0.8 } }
            } }
            """);

        Assert.StartsWith(headline, summary.Headline);
        Assert.Empty(summary.Tables);
    }

    private static Summary Summarize(string study, string result) =>
        Summary.Of(MessageJson.Parse<Study>(study), MessageJson.Parse<StudyResult>(result));
}
