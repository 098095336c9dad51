using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Tests;

public sealed class FirmingPlanFormTests
{
    private const string Quantiles = "firmingPlan.forecast.quantiles";

    private static readonly FirmingPlanView View = new();

    private readonly StudyDraft draft = new(View.Form, View.ExampleStudy());

    [Theory]
    [InlineData(""" "deterministic": {} """)]
    [InlineData(""" "deterministic": { "quantile": 0.025 } """)]
    [InlineData(""" "deterministic": { "quantileDepth": 0 } """)]
    [InlineData(""" "deterministic": { "blendedQuantile": 0.25 } """)]
    [InlineData(""" "robust": {} """)]
    [InlineData(""" "robust": { "quantile": 0.1, "budget": 0, "absoluteGap": 0.01, "timeLimitSeconds": 9 } """)]
    [InlineData(""" "robust": { "quantileDepth": 0.3, "budgetDepth": 0.1, "algorithm": 2, "worstCaseSearch": 2 } """)]
    [InlineData(""" "expectedProfit": { "scenarioCount": 9, "seed": 0, "cvarWeight": 0.5, "cvarTail": 0.2 } """)]
    [InlineData(""" "expectedProfit": { "scenarios": [{ "valuesKw": [1.125, 2] }] } """)]
    [InlineData(""" "expectedProfit": { "scenarios": [{ "valuesKw": [1, 2], "weight": 3 }] } """)]
    public void Every_option_passes_through_the_form_unchanged(string planner)
    {
        var study = MessageJson.Parse<Study>($$"""
            { "firmingPlan": {
              "periodHours": 0.5,
              "plant": { "capacityKw": 50000, "battery": {
                "capacityKwh": 9, "maxChargeKw": 0, "maxDischargeKw": 8, "chargeEfficiency": 0.9, "minKwh": 1,
                "dischargeEfficiency": 1, "initialKwh": 2, "finalKwh": 3, "wearCostPerKwh": 0.01
              } },
              "contract": {
                "pricePerKwh": [-0.1, -0.1], "rampLimitKw": 4, "toleranceKw": 0, "penaltyFactor": 5,
                "underPenaltyFactor": 6, "overPenaltyFactor": 0, "minEngagementKw": [0, 1], "maxEngagementKw": 7,
                "maxExportKw": 8, "previousEngagementKw": 0
              },
              "forecast": {
                "pointKw": [3, 4],
                "quantiles": [{ "level": 0.57, "valuesKw": [20000, 6.5] }, { "level": 0.025, "valuesKw": [0, 1] }]
              },
              {{planner}}
            } }
            """);

        Assert.Equal(study, new StudyDraft(View.Form, study).ToStudy());
    }

    [Theory]
    [InlineData("10%\t50%\r\n1.5\t2\r\n3\t4\r\n")]
    [InlineData("0,1;0,5\n1,5;2\n3;4")]
    [InlineData("\"q10\",\"q50\"\n1.5,2\n3,4")]
    [InlineData("0.1,q0.5\n1.5,2\n3,4")]
    public void Quantiles_are_read_from_a_spreadsheet_or_a_CSV_file(string table)
    {
        draft[Quantiles] = table;

        var quantiles = draft.ToStudy()!.FirmingPlan.Forecast.Quantiles;
        Assert.Equal([0.1, 0.5], quantiles.Select(quantile => quantile.Level));
        Assert.Equal([1.5, 3, 2, 4], quantiles.SelectMany(quantile => quantile.ValuesKw));
        Assert.StartsWith("2 levels over 2 periods, from 10% to 50%.", draft.HelpOf(FieldAt(Quantiles)));
    }

    [Theory]
    [InlineData("0\t0\n1\t2", "has \"0\" above column 1")]
    [InlineData("10%\tP90\n1\t2", "has \"P90\" above column 2")]
    [InlineData("10%\t50%", "has only its first row")]
    [InlineData("10%\t50%\n1\t2\n3", "has 1 cell in row 3, and 2 in the first")]
    [InlineData("10%\t50%\n1\t2\n3\t", "has \"\" in row 3, column 2")]
    [InlineData("10%\t50%\nNaN\t2", "has \"NaN\" in row 2, column 1")]
    public void A_table_that_cannot_be_read_is_refused_by_its_place(string table, string cause)
    {
        draft[Quantiles] = table;

        Assert.Null(draft.ToStudy());
        Assert.Contains(cause, draft.ErrorOf(FieldAt(Quantiles)));
    }

    [Fact]
    public void Percentages_above_scenarios_are_their_weights()
    {
        draft["firmingPlan"] = "expectedProfit";
        draft["firmingPlan.expectedProfit.scenarios"] = "25%\t75%\n1\t2\n3\t4";

        var scenarios = draft.ToStudy()!.FirmingPlan.ExpectedProfit.Scenarios;
        Assert.Equal([0.25, 0.75], scenarios.Select(scenario => scenario.Weight));
        Assert.Equal([2.0, 4], scenarios[1].ValuesKw);
    }

    [Fact]
    public void One_price_is_repeated_to_the_length_of_the_table()
    {
        draft[Quantiles] = "50%\n1\n2\n3";
        draft["firmingPlan.contract.pricePerKwh"] = "0.2";
        draft["firmingPlan.contract.rampLimitKw"] = "";

        Assert.Equal([0.2, 0.2, 0.2], draft.ToStudy()!.FirmingPlan.Contract.PricePerKwh);
    }

    [Fact]
    public void A_battery_that_is_switched_off_is_left_out()
    {
        draft["firmingPlan.plant.battery"] = "";

        Assert.Null(draft.ToStudy()!.FirmingPlan.Plant.Battery);
    }

    [Fact]
    public void An_objection_to_a_cell_is_placed_at_its_table()
    {
        draft.Mark(new InvalidInputException($"{Quantiles}[2].valuesKw[40]", "is too large."));

        Assert.Equal("Forecast quantiles: column 3, period 41 is too large.", draft.ErrorOf(FieldAt(Quantiles)));
    }

    private static Field FieldAt(string path) =>
        View.Form.SelectMany(section => section.AllFields).Single(field => field.Path == path);
}
