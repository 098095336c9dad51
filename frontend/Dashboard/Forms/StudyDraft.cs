using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A form being filled in. It holds the text as it was typed, so a refusal never costs any of it.</summary>
public sealed class StudyDraft
{
    private readonly Dictionary<string, Field> fields;
    private readonly Dictionary<string, string> texts = [];
    private readonly Dictionary<Field, string> echoes = [];
    private readonly Dictionary<Field, string> errors = [];
    private readonly List<string> otherErrors = [];

    // A list that is too long for the browser has no text. It stays here, in the study that it came with.
    private readonly Dictionary<Field, Study> held = [];

    internal StudyDraft(IReadOnlyList<FormSection> sections, Study study)
    {
        Sections = sections;
        fields = sections.SelectMany(section => section.AllFields).ToDictionary(field => field.Path);
        foreach (var field in fields.Values)
        {
            Take(field, study);
        }

        Notice = Omissions.Describe(this, study);
    }

    internal IReadOnlyList<FormSection> Sections { get; }

    /// <summary>The service's objections that belong to no field on the page.</summary>
    internal IReadOnlyList<string> OtherErrors => otherErrors;

    /// <summary>What the last handover did to the form, or what the form left out of its study.</summary>
    internal string? Notice { get; set; }

    internal int ErrorCount => otherErrors.Count + ShownFields.Count(errors.ContainsKey);

    /// <summary>When the columns that it was sent begin, by the path of their message.</summary>
    internal Dictionary<string, Timestamp> Origins { get; } = [];

    internal IEnumerable<Field> ShownFields => Sections.SelectMany(section => Shown(section.Fields)).SelectMany(one =>
        one is ItemsField list ? list.ItemsIn(this).SelectMany(Shown).Prepend(one) : [one]);

    internal string this[string path]
    {
        get => texts[path];
        set
        {
            texts[path] = value;
            held.Remove(fields[path]);
            Review(fields[path]);
        }
    }

    internal IEnumerable<Field> Shown(IEnumerable<Field> some) => some.Where(one => one.ShownIf(this));

    internal Field? FieldAt(string path) => fields.GetValueOrDefault(path);

    internal bool IsHeld(Field field) => held.ContainsKey(field);

    /// <summary>The study that keeps a field's list, if that is too long for the browser.</summary>
    internal Study? HolderOf(Field field) => held.GetValueOrDefault(field);

    internal string? ErrorOf(Field field) => errors.GetValueOrDefault(field);

    /// <summary>How the field's text was understood, then its help.</summary>
    internal string HelpOf(Field field) => $"{echoes.GetValueOrDefault(field)} {field.Help}".Trim();

    /// <summary>Fills a field from a file's text, which may be longer than the browser takes.</summary>
    /// <exception cref="InvalidInputException">The text cannot be read. The field stays as it was.</exception>
    internal void Load(Field field, string text)
    {
        var alone = new Study();
        field.Write(text, alone);
        Take(field, alone);
    }

    /// <summary>A study with just these fields, as far as they can be read.</summary>
    internal Study Part(List<Field> some)
    {
        var study = new Study();
        some.ForEach(field => TryWrite(field, study));
        return study;
    }

    /// <summary>Shows a hidden field, if one choice or switch does that.</summary>
    internal void Reveal(Field field)
    {
        var settings = ShownFields.SelectMany(one => one switch
        {
            ChoiceField choice => choice.Options.Select(option => (one.Path, option.Value)),
            SwitchField => [(one.Path, SwitchField.On)],
            _ => [],
        });
        foreach (var (path, value) in settings.ToList().TakeWhile(_ => !field.ShownIf(this)))
        {
            var before = this[path];
            this[path] = value;
            this[path] = field.ShownIf(this) ? value : before;
        }
    }

    /// <summary>Fills the fields at or under these paths as another study has them, and leaves the others.</summary>
    /// <returns>The fields that were filled.</returns>
    internal List<Field> Receive(Study source, IReadOnlyList<string> paths)
    {
        var filled = fields.Values.Where(field => paths.Any(path => Concerns(field, path))).ToList();
        filled.ForEach(field => Take(field, source));
        return filled;

        // A choice between messages follows the source, if anything beside it is taken and the source has one.
        bool Concerns(Field field, string path) =>
            IsWithin(field.Path, path)
            || (field is CaseField choice && IsWithin(path, field.Path)
                && choice.Options.Any(one => new FieldPath($"{field.Path}.{one.Value}").Get(source) is not null));

        static bool IsWithin(string path, string outer) =>
            $"{path}.".StartsWith($"{outer}.", StringComparison.Ordinal)
            || path.StartsWith($"{outer}[", StringComparison.Ordinal);
    }

    /// <returns>The fields that were changed.</returns>
    internal List<Field> Convert(PeriodChange change, List<Field> except)
    {
        var changed = fields.Values.Except(except).Select(one => (one, Text: change.Convert(one, texts[one.Path])))
            .Where(pair => pair.Text is not null).ToList();
        changed.ForEach(pair => this[pair.one.Path] = pair.Text!);
        return changed.ConvertAll(pair => pair.one);
    }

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

        SeriesField.Stretch(ShownFields, study);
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

    /// <summary>Fills one field as a study has it.</summary>
    internal void Take(Field field, Study study)
    {
        var text = field.Read(study);
        var isLong = text.Length >= PastedCells.MaxLength && field.IsList;
        this[field.Path] = isLong ? "" : text;
        if (isLong)
        {
            held[field] = study;
            echoes[field] = field.Echo(text, study);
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
        if (held.TryGetValue(field, out var source))
        {
            field.CopyList(source, study);
            return true;
        }

        if (string.IsNullOrWhiteSpace(texts[field.Path]))
        {
            return false;
        }

        try
        {
            field.Write(PastedCells.Whole(texts[field.Path]), study);
            return true;
        }
        catch (InvalidInputException refusal)
        {
            errors[field] = $"{field.Label} {refusal.Violations[0].Description}";
            return false;
        }
    }
}
