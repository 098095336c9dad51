using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// What the user has put into a form, as opposed to its example. It is taken before the dashboard fills the form, so
/// that no entry is overwritten without a word.
/// </summary>
internal sealed class OwnEntries
{
    private readonly StudyDraft draft;
    private readonly List<(Field Field, string Text, Study? Holder)> entries;

    public OwnEntries(StudyDraft draft, Study example)
    {
        this.draft = draft;
        entries =
        [
            .. draft.ShownFields
                .Where(field => field is not ItemsField)
                .Where(field => draft.IsHeld(field) || (draft[field.Path] is not "" and var text
                    && text != field.Read(example)))
                .Select(field => (field, draft[field.Path], draft.HolderOf(field))),
        ];
    }

    /// <summary>A sentence on each kind of loss since then, but for fields that are spoken of elsewhere.</summary>
    public IEnumerable<string> Losses(IEnumerable<Field> except)
    {
        var shown = draft.ShownFields.ToHashSet();
        var skipped = except.ToHashSet();
        var lost = entries.Where(entry => !skipped.Contains(entry.Field))
            .Where(entry => !shown.Contains(entry.Field)
                || draft[entry.Field.Path] != entry.Text
                || !ReferenceEquals(draft.HolderOf(entry.Field), entry.Holder))
            .GroupBy(entry => Fate(entry.Field), entry => Describe(entry.Field, entry.Text));
        return [.. lost.Select(fate => $"{fate.Key}: your {string.Join(", ", fate.Distinct())}.")];

        string Fate(Field field) => !shown.Contains(field) ? "No longer used"
            : draft[field.Path] == "" && !draft.IsHeld(field) ? "Cleared"
            : "Replaced";
    }

    // A single value is quoted, so that it can be typed again.
    private static string Describe(Field field, string text) => field.IsList || field is ChoiceField or SwitchField
        ? $"“{field.Label}”"
        : $"“{field.Label}” (it was {Violations.Excerpt(text)})";
}
