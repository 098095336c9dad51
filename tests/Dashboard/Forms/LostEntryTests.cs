using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>What a form drops or overwrites is named in its notice.</summary>
public sealed class LostEntryTests
{
    [Fact]
    public void No_example_loses_anything() => Assert.All(
        Example.All.Select(example => example.ToStudy()),
        study => Assert.Null(new StudyDraft(KindView.Of(study)!.Form, study).Notice));

    [Fact]
    public void A_study_file_names_what_its_form_has_no_place_for()
    {
        var view = new FirmingBacktestView();
        var study = view.ExampleStudy();
        study.TimeZone = "Europe/Berlin";
        study.FirmingBacktest.Strategies.Add(Enumerable.Repeat(study.FirmingBacktest.Strategies[0], 36));

        var notice = new StudyDraft(view.Form, study).Notice;

        Assert.Contains("“Strategies” has 41 entries, and the form takes only 40.", notice);
        Assert.Contains("time zone is left out", notice);
    }

    [Fact]
    public void A_study_file_names_the_values_that_its_choices_hide()
    {
        var view = new ScenarioTreeView();
        var study = new Study { ScenarioTree = new() { Fan = new(), SampleCount = 7 } };

        Assert.StartsWith("Left out, since", new StudyDraft(view.Form, study).Notice);
    }

    [Fact]
    public void A_handover_names_the_entries_that_it_clears_or_replaces()
    {
        var view = new FirmingBacktestView();
        var draft = new StudyDraft(view.Form, view.ExampleStudy());
        draft["firmingBacktest.intradayKw"] = "1; 2; 3";
        draft["firmingBacktest.plant.capacityKw"] = "777";
        var model = new ForecastModel { PeriodHours = 1, CapacityKw = 500 };

        ForecastHandovers.ToBacktest(model, new() { MeasuredKw = { 1, 2 } }).Fill(draft);

        Assert.Contains("Cleared: your “Intraday forecast”.", draft.Notice);
        Assert.Contains("(it was 777).", draft.Notice);
    }

    [Fact]
    public void A_tree_names_the_series_that_a_planner_does_not_take()
    {
        var view = new PumpedStorageView();
        var draft = new StudyDraft(view.Form, view.ExampleStudy());
        var built = new ScenarioTreeResult { Tree = new() { Parent = { -1 }, Probability = { 1 } } };
        built.Series.Add([new() { Name = "price DE", Values = { 1 } }, new() { Name = "price FR", Values = { 2 } }]);

        TreeHandovers.Of(new Study { ScenarioTree = new() { PeriodHours = 1 } }, built).Single().Fill(draft);

        Assert.Contains("Not taken: the series “price FR”.", draft.Notice);
    }
}
