using CsCheck;
using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ChanceFormTests
{
    private const string Rows = "chanceConstrained.chanceConstraints[0].rows";

    private const string Model = """
        { "chanceConstrained": {
          "variables": [{ "name": "x", "lower": "-Infinity" }, { "name": "y" }, { "name": "gas turbine" }],
          "chanceConstraints": [{ "reliability": 0.9, "rows": [{ "terms": [{ "variable": "x" }], "lower": 0 }] }],
          "uncertainty": {
            "names": ["load", "wind[1,2]", "a \"b\", c"],
            "ranges": { "mean": [1, 1, 1], "min": [0, 0, 0], "max": [2, 2, 2] }
          },
          "options": { "compare": ["CHANCE_METHOD_ROBUST_KNAPSACK", "CHANCE_METHOD_EXPECTED_VALUE"], "budget": 2 }
        } }
        """;

    private readonly StudyDraft draft = Open(MessageJson.Parse<Study>(Model));

    [Theory]
    [InlineData("2 x + wind[1,2] * y - load >= 0", "2 x + wind[1,2] * y - load >= 0")]
    [InlineData("cover at 6: 2x+y*load≥load + 5 − 1", "cover at 6: 2 x + load * y - load >= 4")]
    [InlineData("10 >= x + 1 >= -2.5e1", "-26 <= x <= 9")]
    [InlineData("3 <= x / 4", "0.25 x >= 3")]
    [InlineData("-(x - 2(y + 1)) * 0.5 == \"gas turbine\"", "-0.5 x + 1 y - \"gas turbine\" = -1")]
    [InlineData("\"12:00\": (x + 1) * (load + -1) <= 0", "\"12:00\": load * x - x + 1 load <= 1")]
    public void A_typed_row_is_sorted_into_terms_and_limits(string typed, string sorted)
    {
        draft[Rows] = typed;

        Assert.Equal(sorted, Open(draft.ToStudy()!)[Rows]);
    }

    [Theory]
    [InlineData("x >= 0\n\n2 x + lod >= 0", "row 2 has \"lod\", which is neither a variable nor a random quantity.")]
    [InlineData("x * y >= 1", "multiplies x by y; a product must be of one variable and one random quantity.")]
    [InlineData("x * load * load >= 1", "multiplies three names")]
    [InlineData("x + y", "has no comparison")]
    [InlineData("x + >= 1", "has \">=\" after \"+\", where a number or a name belongs.")]
    [InlineData("x < 1", "has \"<\" after \"x\", where +, -, *, <=, >= or = belongs.")]
    [InlineData("0,5 x >= 1", "Write decimals with a point")]
    [InlineData("gas turbine >= 1", "stands in double quotes")]
    [InlineData("(x >= 1", "where a closing bracket belongs")]
    [InlineData("0 <= x >= 1", "has several comparisons")]
    [InlineData("y <= x <= 1", "has several comparisons")]
    [InlineData("x / 0 <= 1", "divides by 0")]
    [InlineData("1 <= 2", "has only numbers")]
    [InlineData("(((((((((((((((((((((x", "nests more than 20")]
    public void A_row_that_cannot_be_read_is_explained_beside_its_field(string typed, string cause)
    {
        draft[Rows] = typed;

        Assert.Null(draft.ToStudy());
        Assert.Contains(cause, draft.ErrorOf(draft.FieldAt(Rows)!));
    }

    [Fact]
    public void Brackets_that_would_multiply_out_without_end_are_refused()
    {
        draft[Rows] = $"{string.Concat(Enumerable.Repeat("(1 + 1) * ", 60))} x >= 0";

        Assert.Contains("over 500,000 terms", draft.ErrorOf(draft.FieldAt(Rows)!));
    }

    [Fact]
    public void Any_row_comes_back_from_its_text_unchanged()
    {
        var model = MessageJson.Parse<Study>(Model).ChanceConstrained;
        var number = Gen.Select(Gen.Int[-3, 3], Gen.Int[-2, 2], (digit, power) => digit * Math.Pow(70_001, power));
        var term = Gen.Select(number, Gen.Int[-1, 2], Gen.Int[-1, 2], (factor, j, i) => new LinearTerm
        {
            Coefficient = factor,
            Variable = j < 0 ? "" : model.Variables[j].Name,
            Random = i < 0 && j >= 0 ? "" : model.Uncertainty.Names[Math.Abs(i)],
        });
        var label = Gen.String[Gen.Char["a1 :\"<"], 0, 5];
        var rows = Gen.Select(label, term.List[1, 5], number, number, (name, terms, a, b) =>
            new LinearRow { Name = name, Terms = { terms }, Lower = a, Upper = b });

        rows.Sample(row => Assert.Equal(row, new RowParser(model).Read(RowText.Format(row))), iter: 500, threads: 1);
    }

    [Fact]
    public void Ranges_odd_names_and_an_infinite_limit_pass_through_the_form() =>
        Assert.Equal(MessageJson.Parse<Study>(Model), draft.ToStudy());

    [Theory]
    [InlineData(2)]
    [InlineData(30_000)]
    public void Pasted_scenarios_bring_their_names_and_probabilities(int count)
    {
        draft["chanceConstrained.uncertainty"] = "scenarios";
        draft.Load(
            draft.FieldAt("chanceConstrained.uncertainty.scenarios.scenarios")!,
            $"load;Probability;'7\n{string.Concat(Enumerable.Repeat("1,5;0,5;3\n", count))}");

        var study = draft.ToStudy()!;

        var known = study.ChanceConstrained.Uncertainty;
        Assert.Equal(["load", "7"], known.Names);
        Assert.Equal(count, known.Scenarios.Scenarios.Count);
        Assert.Equal(new DataScenario { Values = { 1.5, 3 }, Probability = 0.5 }, known.Scenarios.Scenarios[^1]);
        Assert.Equal(study, Open(study).ToStudy());
    }

    [Fact]
    public void The_services_objection_to_a_term_names_its_row()
    {
        draft.Mark(new InvalidInputException($"{Rows}[2].terms[0].coefficient", "is too large."));

        Assert.Equal("Rows: row 3, term 1 is too large.", draft.ErrorOf(draft.FieldAt(Rows)!));
    }

    private static StudyDraft Open(Study study) => new(ChanceConstrainedForm.Sections, study);
}
