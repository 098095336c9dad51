using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A form being filled in. It holds the text as it was typed, so a refusal never costs any of it.</summary>
public sealed class StudyDraft
{
    private readonly Dictionary<string, string> texts;
    private readonly Dictionary<Field, string> echoes = [];
    private readonly Dictionary<Field, string> errors = [];
    private readonly List<string> otherErrors = [];

    internal StudyDraft(IReadOnlyList<FormSection> sections, Study study)
    {
        Sections = sections;
        texts = Fields.ToDictionary(field => field.Path, field => field.Read(study));
        foreach (var field in Fields)
        {
            Review(field);
        }
    }

    internal IReadOnlyList<FormSection> Sections { get; }

    /// <summary>The service's objections that belong to no field on the page.</summary>
    internal IReadOnlyList<string> OtherErrors => otherErrors;

    internal int ErrorCount => otherErrors.Count + ShownFields.Count(errors.ContainsKey);

    private IEnumerable<Field> Fields => Sections.SelectMany(section => section.Fields);

    private IEnumerable<Field> ShownFields => Fields.Where(one => one.ShownIf(this));

    internal string this[string path]
    {
        get => texts[path];
        set
        {
            texts[path] = value;
            Review(Fields.Single(field => field.Path == path));
        }
    }

    internal string? ErrorOf(Field field) => errors.GetValueOrDefault(field);

    /// <summary>How the field's text was understood, then its help.</summary>
    internal string HelpOf(Field field) => $"{echoes.GetValueOrDefault(field)} {field.Help}".Trim();

    /// <summary>The study that the form describes, or null after marking the fields that cannot be read.</summary>
    internal Study? ToStudy()
    {
        errors.Clear();
        otherErrors.Clear();
        var study = new Study();
        foreach (var field in ShownFields)
        {
            if (!TryWrite(field, study) && field.IfEmpty is null)
            {
                errors.TryAdd(field, $"{field.Label} is empty; fill it in.");
            }
        }

        SeriesField.Stretch(ShownFields.OfType<SeriesField>(), study);
        return errors.Count == 0 ? study : null;
    }

    /// <summary>Puts each of the service's objections beside the field that it names.</summary>
    internal void Mark(InvalidInputException refusal)
    {
        foreach (var violation in refusal.Violations)
        {
            var (field, message) = ViolationWording.Place(violation, [.. ShownFields]);
            if (field is null || !errors.TryAdd(field, message))
            {
                otherErrors.Add(message);
            }
        }
    }

    private void Review(Field field)
    {
        errors.Remove(field);
        var alone = new Study();
        echoes[field] = TryWrite(field, alone) ? field.Echo(texts[field.Path], alone) : "";
    }

    private bool TryWrite(Field field, Study study)
    {
        if (string.IsNullOrWhiteSpace(texts[field.Path]))
        {
            return false;
        }

        try
        {
            field.Write(texts[field.Path], study);
            return true;
        }
        catch (InvalidInputException refusal)
        {
            errors[field] = $"{field.Label} {refusal.Violations[0].Description}";
            return false;
        }
    }
}
