using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>One of a few options. The first stands for every study that has none of the others.</summary>
internal abstract class ChoiceField(string path, string label, string help) : Field(path, label, help)
{
    public required IReadOnlyList<(string Value, string Label)> Options { get; init; }

    /// <summary>Whether the choice is part of an item's <see cref="ItemsField.Gist"/>.</summary>
    public bool IsKey { get; init; }

    /// <summary>Whether an option suits the rest of the form. One that is chosen is shown all the same.</summary>
    public Func<string, StudyDraft, bool> Suits { get; init; } = (_, _) => true;

    public IEnumerable<(string Value, string Label)> OptionsIn(StudyDraft draft) =>
        Options.Where(option => Suits(option.Value, draft) || draft[Path] == option.Value);

    internal override string Read(Study study) =>
        Options.Select(option => option.Value).FirstOrDefault(value => IsChosen(value, study), Options[0].Value);

    protected abstract bool IsChosen(string value, Study study);
}

/// <summary>An enum. The options' values are the names of its members in C#.</summary>
internal sealed class EnumField(string path, string label, string help) : ChoiceField(path, label, help)
{
    internal override void Write(string text, Study study) =>
        Target.Set(study, Enum.Parse(Target.Leaf.EnumType.ClrType, text));

    protected override bool IsChosen(string value, Study study) => $"{Target.Get(study)}" == value;
}

/// <summary>The <c>oneof</c> in the message at a path. The options' values are the JSON names of its cases.</summary>
internal sealed class CaseField(string path, string label, string help) : ChoiceField(path, label, help)
{
    internal override void Write(string text, Study study) => Case(text).Open(study);

    protected override bool IsChosen(string value, Study study) => Case(value).Get(study) is not null;

    private FieldPath Case(string name) => new($"{Path}.{name}");
}

/// <summary>
/// A <c>oneof</c> of numbers. The options' values are the JSON names of its cases, or <see cref="None"/>. It
/// writes no number, but decides which of the cases' own fields is shown.
/// </summary>
internal sealed class NumberCaseField(string message, string oneof, string label, string help)
    : ChoiceField($"{message}.{oneof}", label, help)
{
    public const string None = "none";

    public bool Is(string value, StudyDraft draft) => ShownIf(draft) && draft[Path] == value;

    internal override void Write(string text, Study study) => new FieldPath(message).Open(study);

    protected override bool IsChosen(string value, Study study) =>
        value != None && new FieldPath($"{message}.{value}").Get(study) is not null;
}
