using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using MudBlazor;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>How a run is named and marked, wherever it appears.</summary>
internal static class RunWords
{
    public static bool HasEnded(this Run run) => run.State is not (RunState.Queued or RunState.Running);

    public static string KindTitle(this Run run) =>
        StudyKind.All.FirstOrDefault(kind => kind.Key == run.Kind)?.Title ?? run.Kind;

    public static string Title(this Run run) => string.IsNullOrWhiteSpace(run.Name) ? run.KindTitle() : run.Name;

    /// <summary>A copy under the name that a run has now, which need not be the one that its study was given.</summary>
    public static Study NamedAfter(this Study study, Run run) => new(study) { Name = run.Name };

    public static (string Word, string Icon, Color Color) Mark(this Run run) => (run.State, run.Termination) switch
    {
        (RunState.Queued, _) => ("Queued", Icons.Material.Outlined.Schedule, Color.Default),
        (RunState.Running, _) => ("Solving", Icons.Material.Outlined.Autorenew, Color.Default),
        (RunState.Cancelled, _) => ("Cancelled", Icons.Material.Outlined.Block, Color.Default),
        (RunState.Succeeded, Termination.Infeasible) => ("Infeasible", Icons.Material.Outlined.Warning, Color.Warning),
        (RunState.Succeeded, Termination.LimitReached) =>
            ("Limit reached", Icons.Material.Outlined.Timelapse, Color.Warning),
        (RunState.Succeeded, _) => ("Solved", Icons.Material.Outlined.CheckCircle, Color.Primary),
        _ => ("Failed", Icons.Material.Outlined.ErrorOutline, Color.Error),
    };
}
