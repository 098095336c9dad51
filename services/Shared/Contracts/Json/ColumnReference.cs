using System.Text.Json;

namespace EnergyMesh.Contracts;

/// <summary>A series that a study file leaves in a table. Only the client that read that file may follow it.</summary>
/// <param name="File">The table's path, relative to the study file.</param>
/// <param name="Column">The column's name.</param>
/// <param name="From">The first date or time, if one is given.</param>
/// <param name="To">The date or time after the last period, if one is given.</param>
public sealed record ColumnReference(string File, string Column, string? From, string? To)
{
    private static readonly string[] Names = ["file", "column", "from", "to"];

    /// <summary>The reference in a JSON object, or null if it lacks a part.</summary>
    internal static ColumnReference? Read(JsonElement json, string path, Violations violations)
    {
        var parts = new Dictionary<string, string?>();
        foreach (var property in json.EnumerateObject())
        {
            var name = JsonValues.Text(() => property.Name) ?? "?";
            var field = $"{path}.{Violations.Excerpt(name)}";
            var text = JsonValues.Text(property.Value.GetString);
            if (!Names.Contains(name))
            {
                violations.Add(field, $"is not a known field. {Spelling.Suggest(name, Names)}");
            }
            else if (!parts.TryAdd(name, text))
            {
                violations.Add(field, "is given twice.");
            }
            else if (text is null && property.Value.ValueKind != JsonValueKind.Null)
            {
                violations.Add(field, $"is {JsonValues.Describe(property.Value)}; it must be text in double quotes.");
                parts[name] = "?";
            }
        }

        var (file, column) = (Required("file", "the path of a CSV file"), Required("column", "a column's name"));
        return file is null || column is null
            ? null
            : new ColumnReference(file, column, parts.GetValueOrDefault("from"), parts.GetValueOrDefault("to"));

        string? Required(string name, string meaning)
        {
            var text = parts.GetValueOrDefault(name);
            var given = !string.IsNullOrWhiteSpace(text);
            return violations.Require(given, $"{path}.{name}", $"is missing; it must be {meaning}.") ? text : null;
        }
    }
}
