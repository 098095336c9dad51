using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class ScenarioTreeView : KindView
{
    private const int MostSeriesDrawn = 8;

    public override Study.KindOneofCase Case => Study.KindOneofCase.ScenarioTree;

    public override string Name => "scenario-tree";

    public override Topic Topic => Topic.Inputs;

    public override string Question => "Which scenarios should I plan for?";

    public override string Answer =>
        "Give many scenarios of prices, demand or wind, or a fitted model of them. You get a small tree to plan "
        + "storage and thermal units on, and how much the reduction lost.";

    public override IReadOnlyList<FormSection> Form => ScenarioTreeForm.Sections;

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var built = result.ScenarioTree;
        var tree = new TreeLayout(built.Tree, built.Tree.Parent.Count);
        var charts = new TreeCharts(study, study.ScenarioTree.Hours(), tree);
        var fans = built.Series.Zip(built.SeriesLabels()).Take(MostSeriesDrawn).Select((one, i) => charts.Fan(
            $"series-{i}",
            one.Second,
            $"The tree is {Amount(one.First.Distance)} from the fan, whose own spread is {Amount(one.First.Spread)}.",
            new Quantity(Chart.Literal(one.Second), one.First.Values, Ink.Contrast) { ShowsScenarios = true },
            isWide: i == 0 && Math.Min(built.Series.Count, MostSeriesDrawn) % 2 == 0));
        var rest = built.Series.Count > MostSeriesDrawn ? " The table has the other series." : "";
        return [new("The tree and its values", charts.Help + rest, [.. fans, charts.Shape()])];
    }

    public override IEnumerable<Handover> Handovers(Study study, StudyResult result) =>
        TreeHandovers.Of(study, result.ScenarioTree);
}
