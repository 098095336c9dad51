using EnergyMesh.Dashboard.Data;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Dashboard.Runs;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>The forms of one browser tab, kept so that going to a result and back loses nothing.</summary>
internal sealed class Drafts(RunsGateway runs)
{
    private readonly Dictionary<(KindView View, string? RunId), StudyDraft> open = [];

    /// <summary>The file that is open on the data page.</summary>
    public Upload? Upload { get; set; }

    /// <summary>The form as it was left. A new one copies a run's study, or without a run the example.</summary>
    public async Task<StudyDraft> OpenAsync(KindView view, string? runId)
    {
        if (open.TryGetValue((view, runId), out var draft))
        {
            return draft;
        }

        var run = runId is null ? null : await runs.GetAsync(runId);
        var study = run is null ? view.ExampleStudy() : run.Study.NamedAfter(run);
        return open[(view, runId)] = new StudyDraft(view.Form, study);
    }

    /// <summary>Fills the form that copies no run.</summary>
    public void Replace(KindView view, Study study) => open[(view, null)] = new StudyDraft(view.Form, study);
}
