using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies.Tests;

public sealed class FirmingSummaryTests
{
    private const string Schedule = """
        {
          "availableKw": [300, 100], "generationKw": [260, 100], "chargeKw": [60, 0], "dischargeKw": [0, 50],
          "exportKw": [200, 150], "storedKwh": [28.5, 0], "earnings": { "profit": 32.5, "underPenalty": 2 }
        }
        """;

    private const string Backtest = """
        { "firmingBacktest": {
          "hindsightProfit": 400,
          "days": [{ "date": "2026-04-01", "hindsightProfit": 300 }, { "date": "2026-04-03", "hindsightProfit": 100 }],
          "strategies": [
            { "name": "plain", "profit": 180, "hindsightShare": 0.45, "daily": [{ "profit": 150 }, { "profit": 30 }] },
            { "name": "=bold", "profit": 280, "hindsightShare": 0.7, "daily": [{ "profit": 290 }, { "profit": -10 }] }
          ],
          "grid": [{ "quantile": 0.2, "profit": 9 }, { "quantile": 0.2, "budget": 0, "profit": 8 }],
          "report": {}
        } }
        """;

    [Fact]
    public void A_robust_plan_says_what_it_guards_against()
    {
        var summary = Plan(
            """ "robust": { "quantile": 0.1 } """,
            $$""" "worstCaseProfit": 20, "budget": 1, "worstCase": {{Schedule}}, "iterations": [{ "upper": 21 }] """);

        Assert.StartsWith("Nominate 175 kWh, at up to 200 kW. That can earn 32.5 on the median", summary.Headline);
        Assert.Contains("20.0 at worst if generation falls to the 10% quantile in up to 1 period.", summary.Headline);
        Assert.Equal(["schedule", "worst-case", "bounds"], summary.Tables.Select(table => table.Name));
        Assert.EndsWith("0.5,0.3,150,100,100,0,50,150,0\r\n", summary.Tables[0].ToCsv());
    }

    [Fact]
    public void A_plan_over_scenarios_gives_its_mean_and_its_tail() => Assert.EndsWith(
        "25.0 on average over 2 scenarios, and 10.0 in the worst 50% of them.",
        Plan(
            """ "expectedProfit": { "cvarTail": 0.5 } """,
            """ "expectedProfit": 25, "cvar": 10, "scenarioProfits": [40, 10] """).Headline);

    [Fact]
    public void A_deterministic_plan_names_the_path_that_it_trusts()
    {
        var summary = Plan(""" "deterministic": { "quantile": 0.3 } """, """ "upperBound": 32.5 """);

        Assert.Contains("if generation follows the 30% quantile", summary.Headline);
        Assert.Equal(new Figure("Profit", "32.5", "after penalties of 2.00"), summary.Figures[1]);
        Assert.Equal(new Figure("Curtailed", "20.0 kWh", "of 200 kWh available"), summary.Figures[2]);
    }

    [Theory]
    [InlineData("firmingPlan")]
    [InlineData("firmingBacktest")]
    public void An_infeasible_study_has_no_figures_or_tables(string kind)
    {
        var summary = Summarize(
            $$"""{ "{{kind}}": {} }""",
            $$"""{ "{{kind}}": { "report": { "termination": "TERMINATION_INFEASIBLE" } } }""");

        Assert.Empty(summary.Figures);
        Assert.Empty(summary.Tables);
    }

    [Fact]
    public void A_backtest_opens_with_its_winner_and_that_ones_risk()
    {
        var summary = Summarize("""{ "firmingBacktest": {} }""", Backtest);

        Assert.Equal(
            "Over 2 days, “=bold” earns the most: 280, or 70% of what hindsight would. "
                + "That is 100 more than “plain”. It loses money on 1 day.",
            summary.Headline);
        Assert.Equal(new Figure("Its worst day", "-10.0", "2026-04-03"), summary.Figures[2]);
    }

    [Fact]
    public void A_backtest_says_if_another_controller_would_beat_its_winner()
    {
        const string pairing = """{ "strategy": "plain", "controller": "CONTROLLER_STORE_FIRST", "profit": 300 }""";

        var summary = Summarize(
            """{ "firmingBacktest": {} }""", Backtest.Replace("\"grid\"", $"\"pairings\": [{pairing}], \"grid\""));

        Assert.EndsWith("Under the controller “Store first”, the plan of “plain” would earn 300.", summary.Headline);
        Assert.Contains("\r\nplain,Store first,300,", summary.Tables[^1].ToCsv());
    }

    [Fact]
    public void A_backtests_export_keeps_names_inert_and_no_budget_apart_from_zero()
    {
        var tables = Summarize("""{ "firmingBacktest": {} }""", Backtest).Tables;

        Assert.Contains("\r\n'=bold,280,0.7,", tables[0].ToCsv());
        Assert.Contains("\r\n2026-04-03,'=bold,-10,100,", tables[1].ToCsv());
        Assert.EndsWith("deterministic,0.2,,9,0,0\r\nrobust,0.2,0,8,0,0\r\n", tables[2].ToCsv());
    }

    private static Summary Plan(string planner, string figures) => Summarize(
        $$"""{ "firmingPlan": { "periodHours": 0.5, "contract": { "pricePerKwh": [0.1, 0.3] }, {{planner}} } }""",
        $$"""
        { "firmingPlan": {
          "engagementKw": [200, 150], "profit": 32.5, "schedule": {{Schedule}}, "report": {}, {{figures}}
        } }
        """);

    private static Summary Summarize(string study, string result) =>
        Summary.Of(MessageJson.Parse<Study>(study), MessageJson.Parse<StudyResult>(result));
}
