using System.Collections;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Any of an enum's members. Its text is their names in C#, in the order in which they were ticked.</summary>
internal sealed class EnumsField : Field
{
    public EnumsField(string path, string label, string help)
        : base(path, label, help) => IfEmpty = "none";

    public required IReadOnlyList<(string Value, string Label)> Options { get; init; }

    /// <summary>Whether an option suits the rest of the form. One that is ticked is shown all the same.</summary>
    public Func<string, StudyDraft, bool> Suits { get; init; } = (_, _) => true;

    public IEnumerable<(string Value, string Label)> OptionsIn(StudyDraft draft) =>
        Options.Where(option => Suits(option.Value, draft) || Has(option.Value, draft));

    public bool Has(string value, StudyDraft draft) => Split(draft[Path]).Contains(value);

    /// <summary>Its text after one option is ticked or cleared.</summary>
    public string With(string value, bool isTicked, StudyDraft draft) =>
        string.Join(' ', Split(draft[Path]).Except([value]).Concat(isTicked ? [value] : []));

    // A member without a box could never be cleared.
    internal override string Read(Study study) => string.Join(' ', (Target.Get(study) as IList ?? Array.Empty<object>())
        .Cast<object>().Select(member => $"{member}").Intersect(Options.Select(option => option.Value)));

    internal override void Write(string text, Study study)
    {
        foreach (var name in Split(text))
        {
            ((IList)Target.Open(study)).Add(Enum.Parse(Target.Leaf.EnumType.ClrType, name));
        }
    }

    internal override string Part(long[] positions) => $"choice {positions[0]}";

    private static string[] Split(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
