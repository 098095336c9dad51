using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

/// <summary>The parts of tables that every study on a tree shares.</summary>
internal static class TreeColumns
{
    /// <summary>Says which node each row is. One scenario needs only the time.</summary>
    public static Column[] Nodes(Study study, double periodHours, TreeLayout tree)
    {
        var timeline = new Timeline(study, periodHours, tree.PeriodCount);
        var start = timeline.HasClock
            ? Column.Times("start", "Start", tree.Period.Select(period => timeline.TimeAt(period)!.Value))
            : Column.Numbers("start_hour", "Start (h)", tree.Period.Select(timeline.HoursAt), hours => $"{hours:0.##}");
        return tree.Leaves.Count == 1
            ? [start]
            :
            [
                Whole("node", "Node", Enumerable.Range(0, tree.NodeCount)),
                Whole("parent", "Parent", tree.Parent),
                start,
                Column.Numbers("probability", "Probability", tree.Probability, Words.Percent),
            ];
    }

    /// <summary>Numbers to two decimals.</summary>
    public static Column Values(string name, string heading, IEnumerable<double> values) =>
        Column.Numbers(name, heading, values, value => Words.Fixed(value, 2));

    private static Column Whole(string name, string heading, IEnumerable<int> values) =>
        Column.Numbers(name, heading, values.Select(value => (double)value), value => $"{value}");
}
