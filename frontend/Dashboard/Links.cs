using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard;

/// <summary>The addresses of pages and files, relative to the dashboard's root.</summary>
internal static class Links
{
    public static string To(Run run) => $"runs/{Uri.EscapeDataString(run.Id)}";

    public static string ToStudyFile(Run run) => $"{To(run)}/study.json";

    public static string ToResultFile(Run run) => $"{To(run)}/result.json";

    public static string ToCsv(Run run, Table table) => $"{To(run)}/{table.Name}.csv";

    public static string ToComparison(Run first, Run second) =>
        $"{To(first)}/compare/{Uri.EscapeDataString(second.Id)}";

    public static string ToRunsPage(string token) => $"runs?page={Uri.EscapeDataString(token)}";

    public static string To(Session session) => $"control/{Uri.EscapeDataString(session.Id)}";

    public static string ToSessionsPage(string token) => $"control?page={Uri.EscapeDataString(token)}";

    public static string ToForm(KindView view) => $"studies/{view.Name}";

    /// <summary>The form filled with a run's study, or null if its kind has none.</summary>
    public static string? ToCopy(Run run) =>
        KindView.Of(run.Study) is { } view ? $"{ToForm(view)}?from={Uri.EscapeDataString(run.Id)}" : null;
}
