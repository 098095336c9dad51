using System.Collections;
using System.Text.Json;
using EnergyMesh.Forecasting.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Contracts;

/// <summary>A series that a study file leaves in a table. Only the client that read that file may follow it.</summary>
/// <param name="Path">Where the reference stands in the study, such as hydroWind.demandMw.</param>
/// <param name="Owner">The message that has the list.</param>
/// <param name="Field">The list.</param>
/// <param name="File">The table's path, relative to the study file.</param>
/// <param name="Table">How to read the table.</param>
/// <param name="Series">Which column to take, and in what form.</param>
public sealed record ColumnReference(
    string Path, IMessage Owner, FieldDescriptor Field, string File, TableOptions Table, SeriesOptions Series)
{
    // The study's period and the field's unit stand for the two options of a series that are left out.
    private static readonly Dictionary<string, FieldDescriptor> Options = SeriesOptions.Descriptor.Fields
        .InDeclarationOrder()
        .Where(option => option.Name is not ("period_hours" or "target_unit"))
        .Concat(TableOptions.Descriptor.Fields.InDeclarationOrder())
        .ToDictionary(option => option.JsonName);

    /// <summary>The reference in a JSON object, or null if it lacks a part.</summary>
    internal static ColumnReference? Read(
        JsonElement json, IMessage owner, FieldDescriptor field, string path, Violations violations)
    {
        var (table, series, seen) = (new TableOptions(), new SeriesOptions(), new HashSet<string>());
        string? file = null;
        foreach (var property in json.EnumerateObject())
        {
            var name = JsonValues.Text(() => property.Name) ?? "?";
            var at = $"{path}.{Violations.Excerpt(name)}";
            if (!seen.Add(name))
            {
                violations.Add(at, "is given twice.");
            }
            else if (name == "file")
            {
                file = JsonValues.Text(property.Value.GetString);
            }
            else if (!Options.TryGetValue(name, out var option))
            {
                violations.Add(at, $"is not a known field. {Spelling.Suggest(name, ["file", .. Options.Keys])}");
            }
            else if (property.Value.ValueKind != JsonValueKind.Null
                && !TrySet(option.ContainingType == TableOptions.Descriptor ? table : series, option, property.Value))
            {
                violations.Add(at, $"is {JsonValues.Describe(property.Value)}; it must be {Expected(option)}.");
                series.Column = name == "column" ? "?" : series.Column;
            }
        }

        return Require("file", file, "the path of a table") & Require("column", series.Column, "a column's name")
            ? new ColumnReference(path, owner, field, file!, table, series)
            : null;

        bool Require(string name, string? text, string meaning) => violations.Require(
            !string.IsNullOrWhiteSpace(text), $"{path}.{name}", $"is missing; it must be {meaning}.");
    }

    private static bool TrySet(IMessage options, FieldDescriptor option, JsonElement json)
    {
        if (option.IsRepeated)
        {
            JsonElement[] items = json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];
            var marks = Array.ConvertAll(
                items, item => item.ValueKind == JsonValueKind.Number ? $"{item}" : JsonValues.Scalar(item, option));
            return marks.All(mark => mark is not null && ((IList)option.Accessor.GetValue(options)).Add(mark) >= 0);
        }

        // These hold several entries in one text.
        if (option.Name is "where" or "time_column" && json.ValueKind == JsonValueKind.Array)
        {
            var entries = json.EnumerateArray().Select(item => JsonValues.Scalar(item, option)).ToList();
            option.Accessor.SetValue(options, string.Join(';', entries));
            return !entries.Contains(null);
        }

        var value = option.FieldType == FieldType.Enum ? Choice(option, json) : null;
        if ((value ?? JsonValues.Scalar(json, option)) is not { } given)
        {
            return false;
        }

        option.Accessor.SetValue(options, given);
        return true;
    }

    /// <summary>A choice by its last word, so that "linear" is FILL_LINEAR.</summary>
    private static object? Choice(FieldDescriptor option, JsonElement json) =>
        Words(option).ToList().IndexOf(JsonValues.Text(json.GetString)?.ToLowerInvariant() ?? "") is >= 0 and var index
            ? Enum.ToObject(option.EnumType.ClrType, index + 1)
            : null;

    private static IEnumerable<string> Words(FieldDescriptor option) =>
        option.EnumType.Values.Skip(1).Select(value => value.Name.Split('_')[^1].ToLowerInvariant());

    private static string Expected(FieldDescriptor option) => option.FieldType == FieldType.Enum
        ? "one of " + string.Join(", ", Words(option))
        : JsonValues.Expected(option);
}
