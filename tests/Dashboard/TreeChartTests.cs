using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.Trees.V1;
using Plotly.Blazor.Traces;

namespace EnergyMesh.Dashboard.Tests;

public sealed class TreeChartTests
{
    [Fact]
    public void A_fan_weighs_its_nodes_and_ignores_those_that_cannot_happen()
    {
        var tree = new Tree { Parent = { 4, 4, 4, 4, -1 }, Probability = { 0.05, 0.9, 0.05, 0, 1 } };
        var charts = new TreeCharts(new Study(), 1, new TreeLayout(tree, 5));

        var chart = charts.Fan("", "", "", new Quantity("Price", [0, 10, 100, 999, 7], Ink.Plan));

        Assert.All(chart.Traces.Cast<Scatter>(), trace => Assert.Equal(7.0, trace.Y[0]));
        Assert.Equal([0.0, 100.0, 10.0, 10.0, 14.0], chart.Traces.Cast<Scatter>().Select(trace => trace.Y[1]));
    }

    [Theory]
    [InlineData(1, 100_000)]
    [InlineData(2, 65_535)]
    [InlineData(50_000, 50_001)]
    public void A_large_tree_gives_small_charts(int branching, int count)
    {
        var tree = new Tree { Parent = { -1 }, Probability = { 1 } };
        for (var node = 1; node < count; node++)
        {
            tree.Parent.Add((node - 1) / branching);
            tree.Probability.Add(tree.Probability[tree.Parent[node]] / branching);
        }

        var charts = new TreeCharts(new Study(), 1, new TreeLayout(tree, count));
        var values = new Quantity("", tree.Probability, Ink.Plan) { ShowsScenarios = true };

        Assert.All([charts.Shape(), charts.Fan("", "", "", values)], chart =>
            Assert.InRange(chart.Traces.Cast<Scatter>().Sum(trace => trace.Y.Count), 1, 6000));
    }

    [Fact]
    public void A_tree_reaches_the_commitment_form_by_the_names_of_its_series()
    {
        var built = new ScenarioTreeResult
        {
            Tree = new Tree { Parent = { -1, 0, 0 }, Probability = { 1, 0.5, 0.5 } },
            Series =
            {
                new NodeSeries { Name = "Wind north", Values = { 1, 2, 3 } },
                new NodeSeries { Name = "System load", Values = { 700, 800, 900 } },
                new NodeSeries { Name = "solar", Values = { 10, 20, 30 } },
            },
        };
        var handover = Assert.Single(TreeHandovers.Of(new Study { ScenarioTree = new() }, built));
        var draft = new StudyDraft(handover.Target.Form, handover.Target.ExampleStudy());

        handover.Fill(draft);

        var study = draft.ToStudy()!.UnitCommitment;
        Assert.Equal(built.Tree, study.Tree);
        Assert.Equal([700, 800, 900], study.DemandMw);
        Assert.Equal([11, 22, 33], study.RenewableMw);
        Assert.Empty(study.ReserveMw);
        Assert.NotEmpty(study.Units);
    }

    [Fact]
    public void A_series_that_is_too_long_to_show_moves_up_when_the_one_before_is_removed()
    {
        var fan = new ScenarioFan();
        foreach (var (name, value) in new[] { ("first", 1.25), ("second", 2.25), ("third", 3.25) })
        {
            var path = new FanPath { Values = { Enumerable.Repeat(value, 50_000) } };
            fan.Series.Add(new FanSeries { Name = name, Scenarios = { path } });
        }

        var draft = new StudyDraft(ScenarioTreeForm.Sections, new Study { ScenarioTree = new() { Fan = fan } });
        var list = (ItemsField)draft.FieldAt("scenarioTree.fan.series")!;
        Assert.Contains(list.Items[2], draft.IsHeld);

        list.Remove(draft, 0);
        Assert.Equal(fan.Series.Skip(1), draft.ToStudy()!.ScenarioTree.Fan.Series);
        list.Remove(draft, 0);
        Assert.Equal(fan.Series.Skip(2), draft.ToStudy()!.ScenarioTree.Fan.Series);
    }

    [Fact]
    public void A_fan_passes_through_its_form_unchanged()
    {
        var paths = new[] { new FanPath { Values = { 1, 2.5 } }, new FanPath { Values = { 1, -3 } } };
        var series = new FanSeries { Scale = 2, Scenarios = { paths } };
        var fan = new ScenarioFan { Series = { series }, Weights = { 1, 3 } };
        var study = new Study { ScenarioTree = new() { Fan = fan, Tolerance = 0, BranchingPeriods = { 1 } } };

        Assert.Equal(study, new StudyDraft(ScenarioTreeForm.Sections, study).ToStudy());
    }
}
