using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class ScenarioTreeKind() : StudyKind(Study.KindOneofCase.ScenarioTree, "Scenario tree")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var built = result.ScenarioTree;
        var tree = new TreeLayout(built.Tree, built.Tree.Parent.Count);
        var (names, fanCount) = (built.SeriesLabels(), built.LeafOfScenario.Count);
        Figure[] figures =
        [
            new("Scenarios", Fixed(built.ScenarioCount, 0), $"of {Fixed(fanCount, 0)} in the fan"),
            new("Nodes", Fixed(tree.NodeCount, 0), $"the fan has {Fixed((double)fanCount * tree.PeriodCount, 0)}"),
            new("Distance", Fixed(built.Distance, 3), "root mean square, in units of each series' scale"),
        ];
        Table[] tables =
        [
            new("nodes", "Nodes",
            [
                .. TreeColumns.Nodes(study, study.ScenarioTree.Hours(), tree),
                .. built.Series.Select((series, i) => TreeColumns.Values(CsvName(i), names[i], series.Values)),
            ]),
            new("series", "What the reduction cost",
            [
                Column.Texts("name", "Series", names),
                Column.Numbers("distance", "Distance from the fan", built.Series.Select(one => one.Distance), Amount),
                Column.Numbers("spread", "Spread of the fan", built.Series.Select(one => one.Spread), Amount),
            ]),
        ];
        return new Summary(
            $"A tree of {tree.Size} stands for the fan's {Fixed(fanCount, 0)}, "
                + $"at a distance of {Fixed(built.Distance, 3)}.",
            figures,
            tables,
            built.Report);

        string CsvName(int i) => $"series_{i}_{Plain(built.Series[i].Name)}".TrimEnd('_');
    }

    private static string Plain(string name) => string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? c : '_'));
}
