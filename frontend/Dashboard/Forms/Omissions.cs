using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Says what a form cannot take of the study that it is opened with.</summary>
internal static class Omissions
{
    /// <returns>Null if the form takes all of it.</returns>
    public static string? Describe(StudyDraft draft, Study study)
    {
        var shown = draft.ShownFields.ToList();
        var lists = shown.OfType<ItemsField>().ToList();
        var blank = new Study();

        // A plain number that was never given reads as 0.
        var hidden = draft.Sections.SelectMany(section => section.Fields)
            .Concat(lists.SelectMany(list => list.ItemsIn(draft)).SelectMany(item => item))
            .Except(shown)
            .Where(field => draft.IsHeld(field)
                || (draft[field.Path] != field.Read(blank) && draft[field.Path] != "0"))
            .ToList();
        List<string> notes =
        [
            .. lists.Where(list => list.Count(draft) > list.Items.Count).Select(list =>
                $"“{list.Label}” has {list.Count(draft)} entries, and the form takes only {list.Items.Count}."),
        ];
        if (hidden.Count > 0)
        {
            notes.Add($"Left out, since the study's other choices do not use them: {Field.Labels(hidden)}.");
        }

        if (study.Start is not null && draft.FieldAt("start") is null)
        {
            notes.Add("The study's start is left out, since this form has no place for it.");
        }

        if (study.TimeZone != "" && draft.FieldAt("timeZone") is null)
        {
            notes.Add("The study's time zone is left out, since this form has no place for it.");
        }

        return notes.Count > 0 ? string.Join(' ', notes) : null;
    }
}
