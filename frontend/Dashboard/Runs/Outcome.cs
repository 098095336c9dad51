using EnergyMesh.Common.V1;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>All that is shown of a run that has a result, worked out once.</summary>
internal sealed class Outcome
{
    public Outcome(Run run)
    {
        Summary = Summary.Of(run.Study, run.Result);
        var (view, words, report) = (KindView.Of(run.Study), new FormWords(run), Summary.Report);
        (Headline, Detail) = (words.Of(Summary.Headline), words.Of(report.Detail));
        Warnings = [.. report.Warnings.Select(words.Of)];
        Defaults = [.. report.AppliedDefaults.Select(words.Of)];
        if (IsInfeasible)
        {
            Remedy = view?.RemedyFor(run.Study, run.Result);
        }
        else if (view is not null)
        {
            ChartGroups = [.. view.Charts(run.Study, run.Result).Where(group => group.Charts.Count > 0)];
            Handovers = [.. view.Handovers(run.Study, run.Result)];
            DayToControl = view.DayToControl(run.Study, run.Result);
        }
    }

    public Summary Summary { get; }

    /// <summary>This, the detail, the warnings and the defaults name fields by their labels in the form.</summary>
    public string Headline { get; }

    public string Detail { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<string> Defaults { get; }

    public bool IsInfeasible => Summary.Report.Termination == Termination.Infeasible;

    public Remedy? Remedy { get; }

    public SessionSetup? DayToControl { get; }

    public IReadOnlyList<Handover> Handovers { get; } = [];

    public IReadOnlyList<ChartGroup> ChartGroups { get; } = [];
}
