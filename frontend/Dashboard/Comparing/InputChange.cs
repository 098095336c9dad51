using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Comparing;

/// <summary>An input in which two studies of one kind differ, in the words of their form.</summary>
/// <param name="Place">Its section, or its item in a list.</param>
/// <param name="Label">The field's label, with its unit.</param>
/// <param name="First">What the first study has. A long list is described.</param>
/// <param name="Second">The same for the second.</param>
/// <param name="Note">Where two long lists differ.</param>
internal sealed record InputChange(string Place, string Label, string First, string Second, string Note)
{
    private const int LongestShown = 120;

    /// <summary>In the form's order. The name is a label, not an input.</summary>
    public static IEnumerable<InputChange> Between(IReadOnlyList<FormSection> form, Study first, Study second)
    {
        var (one, other) = (Texts(form, first), Texts(form, second));
        return
            from placed in form.SelectMany(Places)
            let field = placed.Field
            let texts = (First: one.GetValueOrDefault(field), Second: other.GetValueOrDefault(field))
            where field.Path != "name" && (texts.First ?? "") != (texts.Second ?? "")
            select new InputChange(
                placed.Place,
                field.Unit == "" ? field.Label : $"{field.Label} ({field.Unit})",
                Show(field, texts.First, first),
                Show(field, texts.Second, second),
                IsLong(field, texts.First) || IsLong(field, texts.Second)
                    ? Locate(field, texts.First ?? "", texts.Second ?? "")
                    : "");
    }

    private static Dictionary<Field, string> Texts(IReadOnlyList<FormSection> form, Study study) =>
        new StudyDraft(form, study).ShownFields.ToDictionary(field => field, field => field.Read(study));

    private static IEnumerable<(string Place, Field Field)> Places(FormSection section) => section.Fields.SelectMany(
        field => field is ItemsField list
            ? list.Items.SelectMany((item, i) => item.Select(one => ($"{section.Title}, {list.Noun} {i + 1}", one)))
                .Prepend((section.Title, field))
            : [(section.Title, field)]);

    private static bool IsLong(Field field, string? text) => field.IsList && text?.Length > LongestShown;

    private static string Show(Field field, string? text, Study study) => (field, text) switch
    {
        (_, null) => "not used",
        (_, "") => field.IfEmpty ?? "empty",
        (ChoiceField choice, _) => choice.Options.First(option => option.Value == text).Label,
        (EnumsField several, _) => string.Join(
            ", ", text.Split(' ').Select(value => several.Options.First(option => option.Value == value).Label)),
        _ when IsLong(field, text) && field.Echo(text, study) is { Length: > 0 } echo => echo,
        _ => Shorten(text),
    };

    private static string Locate(Field field, string first, string second)
    {
        var (separator, noun) = field is TableField ? ('\n', "row") : (';', "value");
        var (one, other) = (Parts(first), Parts(second));
        var unequal = one.Zip(other).Index().Where(pair => pair.Item.First != pair.Item.Second).ToList();
        return one.Count == other.Count && unequal is [var (index, (was, now)), ..]
            ? $"They differ in {unequal.Count:N0} of {Words.Count(one.Count, noun)}, "
                + $"first in {noun} {index + 1:N0}: {Shorten(was)} against {Shorten(now)}."
            : "";

        // A table's cells are padded to the widest in their column.
        List<string> Parts(string text) => [.. text.Split(separator).Select(part => string.Join(
            " · ", part.Split('\t', StringSplitOptions.TrimEntries)))];
    }

    private static string Shorten(string text) => text.Length > LongestShown ? $"{text[..LongestShown]}…" : text;
}
