using EnergyMesh.Dashboard.Forms;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The inputs that measured histories share, for the message at a path.</summary>
internal static class HistoryFields
{
    public static Field Name() => new TextField("name", "Name", "Shown in the list of runs.") { IfEmpty = "no name" };

    public static Field Speeds(string root, Func<StudyDraft, bool>? shownIf = null) =>
        new ListField($"{root}.speedMPerS", "Measured wind speed", "Write NaN for a missing one.")
        {
            Unit = "m/s",
            HasGaps = true,
            ShownIf = shownIf ?? Always,
        };

    public static Field Start(string root, Func<StudyDraft, bool>? shownIf = null) =>
        new InstantField($"{root}.historyStart", "History begins", "Such as 2025-01-01 00:00, or with +01:00.")
        {
            Unit = "UTC",
            IfEmpty = "no dates",
            ShownIf = shownIf ?? Always,
        };

    public static Field Months(string root, Func<StudyDraft, bool>? shownIf = null) =>
        new CountsField($"{root}.months", "Months to use", "Those like the plan's, such as 2; 3; 4.")
        {
            IfEmpty = "all",
            ShownIf = shownIf ?? Always,
        };

    private static bool Always(StudyDraft _) => true;
}
