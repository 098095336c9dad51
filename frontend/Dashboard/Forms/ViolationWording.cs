using System.Text.RegularExpressions;
using EnergyMesh.Contracts;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Rewords the service's violations for a form: labels for JSON names, and values counted from 1.</summary>
internal static partial class ViolationWording
{
    /// <summary>The field that a violation names, if it is one of these, and the sentence to show.</summary>
    public static (Field? Field, string Message) Place(Violation violation, IReadOnlyList<Field> fields)
    {
        var parts = IndexedPath().Match(violation.Field).Groups;
        var field = fields.FirstOrDefault(field => field.Path == parts["path"].Value);
        var description = JsonName().Replace(violation.Description, name => LabelOf(name.Value) ?? name.Value);
        var subject = (field, parts["index"]) switch
        {
            (null, _) => violation.Field,
            (_, { Success: true } index) => $"{field.Label}: value {long.Parse(index.Value) + 1}",
            _ => field.Label,
        };
        return (field, $"{subject} {description}".TrimStart());

        string? LabelOf(string name) =>
            fields.FirstOrDefault(one => $".{one.Path}".EndsWith($".{name}", StringComparison.Ordinal)) is { } named
                ? $"“{named.Label}”"
                : null;
    }

    [GeneratedRegex(@"^(?<path>.*?)(\[(?<index>[0-9]{1,10})\])?$")]
    private static partial Regex IndexedPath();

    // A name with a capital inside it. A plain word such as "mean" is left alone.
    [GeneratedRegex(@"\b([a-z]\w*\.)*[a-z]+[A-Z]\w*")]
    private static partial Regex JsonName();
}
