using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Dashboard.Runs;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Comparing;

/// <summary>All that is shown of two solved runs of one kind, worked out once.</summary>
internal sealed class Comparison
{
    private const int MostCharts = 4;

    public Comparison(Run first, Run second)
    {
        var (one, other) = (new Outcome(first), new Outcome(second));
        Sides = [("A", first, one.Headline), ("B", second, other.Headline)];
        Figures = [.. FigureChange.Between(one.Summary.Figures, other.Summary.Figures)];
        Inputs = [.. InputChange.Between(KindView.Of(first.Study)?.Form ?? [], first.Study, second.Study)];
        Charts = [.. Plain(one).Join(Plain(other), a => a.Id, b => b.Id, (a, b) => (a, b)).Take(MostCharts)];
    }

    public IReadOnlyList<(string Letter, Run Run, string Headline)> Sides { get; }

    public IReadOnlyList<FigureChange> Figures { get; }

    public IReadOnlyList<InputChange> Inputs { get; }

    /// <summary>The first few that both results have.</summary>
    public IReadOnlyList<(Exhibit First, Exhibit Second)> Charts { get; }

    /// <summary>Why two runs cannot be compared, or null if they can.</summary>
    public static Problem? Obstacle(Run first, Run second) =>
        new[] { first, second }.FirstOrDefault(run => run.State != RunState.Succeeded) is { } open
            ? new($"“{open.Title()}” has no result", "Choose two runs that have been solved.")
            : first.Kind != second.Kind
                ? new(
                    "These runs are of different kinds",
                    $"They are “{first.KindTitle()}” and “{second.KindTitle()}”. Choose two of one kind.")
                : null;

    // One with controls of its own needs the whole width.
    private static IEnumerable<Exhibit> Plain(Outcome outcome) =>
        outcome.ChartGroups.SelectMany(group => group.Charts).Where(chart => chart is not Custom);
}
