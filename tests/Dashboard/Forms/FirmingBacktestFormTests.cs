using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;

namespace EnergyMesh.Dashboard.Tests;

public sealed class FirmingBacktestFormTests
{
    private const string Measured = "firmingBacktest.measuredKw";
    private const string Quantiles = "firmingBacktest.forecast.quantiles";
    private const string Strategies = "firmingBacktest.strategies";

    private static readonly FirmingBacktestView View = new();

    private readonly StudyDraft draft = new(View.Form, View.ExampleStudy());

    [Fact]
    public void Missing_values_and_scored_days_pass_through_the_form_unchanged()
    {
        var study = View.ExampleStudy();
        var backtest = study.FirmingBacktest;
        backtest.MeasuredKw[0] = backtest.IntradayKw[^1] = backtest.Forecast.Quantiles[1].ValuesKw[7] = double.NaN;
        backtest.ScoredDays.AddRange(["2026-04-02", "2026-04-05"]);
        backtest.HistoryGapDays = 0;
        var filled = new StudyDraft(View.Form, study);

        Assert.Equal(study, filled.ToStudy());
        Assert.Contains("1 of them missing", filled.HelpOf(FieldAt(Measured)));
    }

    [Fact]
    public void A_spreadsheets_mark_for_a_missing_value_keeps_its_place()
    {
        draft[Measured] = "1,5\n#N/A\n3";

        Assert.Equal([1.5, double.NaN, 3], draft.ToStudy()!.FirmingBacktest.MeasuredKw);
    }

    [Fact]
    public void A_table_too_long_for_the_browser_is_held_until_it_is_replaced()
    {
        var rows = Enumerable.Range(0, 20_000).Select(row => $"{row}.5,NaN");
        draft.Load(FieldAt(Quantiles), string.Join('\n', rows.Prepend("q10,q50")));

        Assert.Equal((true, ""), (draft.IsHeld(FieldAt(Quantiles)), draft[Quantiles]));
        Assert.Equal(19_999.5, draft.ToStudy()!.FirmingBacktest.Forecast.Quantiles[0].ValuesKw[^1]);

        draft[Quantiles] = "";

        Assert.Null(draft.ToStudy()!.FirmingBacktest.Forecast);
    }

    [Fact]
    public void Strategies_are_removed_and_added_without_disturbing_the_others()
    {
        var list = (ItemsField)FieldAt(Strategies);
        var expected = View.ExampleStudy().FirmingBacktest.Strategies;
        expected.RemoveAt(1);
        expected.Add(new Strategy { Name = "mine", Deterministic = new() });

        list.Remove(draft, 1);
        list.Add(draft);
        draft[$"{Strategies}[4].name"] = "mine";

        Assert.Equal(expected, draft.ToStudy()!.FirmingBacktest.Strategies);
    }

    [Fact]
    public void An_objection_to_a_strategy_is_placed_within_it()
    {
        draft.Mark(new InvalidInputException($"{Strategies}[2].robust.budget", "is 99; it must be at most 24."));

        Assert.Equal("Budget is 99; it must be at most 24.", draft.ErrorOf(FieldAt($"{Strategies}[2].robust.budget")));
    }

    private static Field FieldAt(string path) =>
        View.Form.SelectMany(section => section.AllFields).Single(field => field.Path == path);
}
