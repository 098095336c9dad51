using System.Text.RegularExpressions;
using EnergyMesh.Contracts;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Rewords the service's violations for a form: labels for JSON names, and values counted from 1.</summary>
internal static partial class ViolationWording
{
    /// <summary>The field that a violation names, if it is one of these, and the sentence to show.</summary>
    public static (Field? Field, string Message) Place(Violation violation, IReadOnlyList<Field> fields)
    {
        var field = fields
            .Where(one => $"{violation.Field}[".StartsWith($"{one.Path}[", StringComparison.Ordinal))
            .MaxBy(one => one.Path.Length);
        var description = JsonName().Replace(violation.Description, name => LabelOf(name.Value) ?? name.Value);
        var subject = field is null ? violation.Field : Subject(field, violation.Field[field.Path.Length..]);
        return (field, $"{subject} {description}".TrimStart());

        string? LabelOf(string name) =>
            fields.FirstOrDefault(one => $".{one.Path}".EndsWith($".{name}", StringComparison.Ordinal)) is { } named
                ? $"“{named.Label}”"
                : null;
    }

    private static string Subject(Field field, string within)
    {
        long[] positions = [.. Index().Matches(within).Select(index => long.Parse(index.Groups[1].Value) + 1)];
        var column = field is RecordsField && within.Split('.', 2) is [_, var member] ? $", {member}" : "";
        return positions.Length == 0 ? field.Label : $"{field.Label}: {field.Part(positions)}{column}";
    }

    [GeneratedRegex(@"\[([0-9]{1,10})\]")]
    private static partial Regex Index();

    // A name with a capital inside it. A plain word such as "mean" is left alone.
    [GeneratedRegex(@"\b([a-z]\w*\.)*[a-z]+[A-Z]\w*")]
    private static partial Regex JsonName();
}
