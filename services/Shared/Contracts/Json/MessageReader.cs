using System.Collections;
using System.Text.Json;
using EnergyMesh.Common.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Contracts;

/// <summary>Fills a message from JSON by walking its descriptor, which keeps the path to every fault.</summary>
internal sealed class MessageReader(EarlierResults results)
{
    private readonly Violations violations = new();
    private readonly PendingSeries pending = new();

    /// <returns>The series that the caller has yet to fill.</returns>
    public static PendingSeries Read(JsonElement json, IMessage message, EarlierResults results)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new InvalidInputException("", $"The text is {JsonValues.Describe(json)}; it must be a JSON object.");
        }

        var reader = new MessageReader(results);
        reader.ReadFields(json, message, "");
        reader.violations.ThrowIfAny();
        return reader.pending;
    }

    private void ReadFields(JsonElement json, IMessage message, string prefix)
    {
        var fields = message.Descriptor.Fields.InDeclarationOrder();
        var seen = new HashSet<FieldDescriptor>();
        foreach (var property in json.EnumerateObject())
        {
            var name = JsonValues.Text(() => property.Name) ?? "?";
            var path = prefix + Violations.Excerpt(name);
            var field = fields.FirstOrDefault(field => field.JsonName == name || field.Name == name);
            if (field is null)
            {
                var known = fields.Select(field => field.JsonName);
                violations.Add(path, $"is not a known field. {Spelling.Suggest(name, [.. known])}");
            }
            else if (!seen.Add(field))
            {
                violations.Add(path, "is given twice.");
            }
            else if (Resolve(property.Value, path) is { ValueKind: not JsonValueKind.Null } value)
            {
                ReadField(value, message, field, path);
            }
        }
    }

    /// <summary>The value itself, or the one that it takes from an earlier result. Null if that fails.</summary>
    private JsonElement? Resolve(JsonElement json, string path)
    {
        try
        {
            return EarlierResults.IsReference(json) ? results.Follow(json) : json;
        }
        catch (InvalidInputException refusal)
        {
            violations.Add(path, refusal.Message);
            return null;
        }
    }

    private void ReadField(JsonElement json, IMessage message, FieldDescriptor field, string path)
    {
        if (field.RealContainingOneof?.Accessor.GetCaseFieldDescriptor(message) is { } rival)
        {
            violations.Add(path, $"cannot be given together with {rival.JsonName}; keep one of them.");
        }
        else if (field.IsRepeated)
        {
            ReadList(json, message, field, path);
        }
        else if (ReadValue(json, field, path) is { } value)
        {
            field.Accessor.SetValue(message, value);
        }
    }

    private void ReadList(JsonElement json, IMessage message, FieldDescriptor field, string path)
    {
        var list = (IList)field.Accessor.GetValue(message);
        var isSeries = field.GetOptions()?.GetExtension(OptionsExtensions.Series) == true;
        var isHistory = field.GetOptions()?.GetExtension(OptionsExtensions.History) == true;
        if (json.ValueKind == JsonValueKind.Array)
        {
            if (list is RepeatedField<double> numbers)
            {
                numbers.Capacity = numbers.Count + json.GetArrayLength();
            }

            foreach (var item in json.EnumerateArray())
            {
                var given = EarlierResults.IsReference(item) ? Resolve(item, $"{path}[{list.Count}]") : item;
                if (given is null || ReadValue(given.Value, field, path, list.Count) is not { } value)
                {
                    return;
                }

                list.Add(value);
            }

            pending.NoteLength(isSeries ? list.Count : 0);
        }
        else if ((isSeries || isHistory) && json.ValueKind == JsonValueKind.Object)
        {
            if (ColumnReference.Read(json, message, field, path, violations) is { } reference)
            {
                pending.AddColumn(reference);
            }
        }
        else if (isSeries && JsonValues.Scalar(json, field) is { } constant)
        {
            pending.AddConstant(list, path, constant);
        }
        else
        {
            var expected = isSeries ? "a list of numbers, or one number for all" : "a list";
            violations.Add(path, $"is {JsonValues.Describe(json)}; it must be {expected}.");
        }
    }

    private object? ReadValue(JsonElement json, FieldDescriptor field, string path, int? index = null)
    {
        var isMessage = field.FieldType == FieldType.Message && field.MessageType != Timestamp.Descriptor;
        if (isMessage && json.ValueKind == JsonValueKind.Object)
        {
            var message = field.MessageType.Parser.ParseFrom(ByteString.Empty);
            ReadFields(json, message, $"{Path()}.");
            return message;
        }

        var value = isMessage ? null : JsonValues.Scalar(json, field);
        if (value is null)
        {
            violations.Add(Path(), $"is {JsonValues.Describe(json)}; it must be {JsonValues.Expected(field)}.");
        }

        return value;

        string Path() => index is null ? path : $"{path}[{index}]";
    }
}
