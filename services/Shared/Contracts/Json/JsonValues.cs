using System.Globalization;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Contracts;

/// <summary>Single JSON values as the field types of the contract, and the words for both.</summary>
internal static class JsonValues
{
    /// <summary>The value as the field's type, or null if it is not one.</summary>
    public static object? Scalar(JsonElement json, FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Double => Number(json),
        FieldType.Int32 => (int?)Whole(json, int.MinValue, int.MaxValue),
        FieldType.UInt32 => (uint?)Whole(json, 0, uint.MaxValue),
        FieldType.Bool => json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : null,
        FieldType.String => Text(json),
        FieldType.Bytes => Bytes(json),
        FieldType.Enum => Choice(json, field.EnumType),
        FieldType.Message when field.MessageType == Timestamp.Descriptor => Instant(json),
        _ => throw new NotSupportedException($"{field.FullName} has a type that has no JSON reader."),
    };

    /// <summary>Completes "must be".</summary>
    public static string Expected(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Double => "a number",
        FieldType.Int32 => $"a whole number, at most {int.MaxValue}",
        FieldType.UInt32 => $"a whole number from 0 to {uint.MaxValue}",
        FieldType.Bool => "true or false",
        FieldType.String => "text in double quotes",
        FieldType.Bytes => "base64 text in double quotes",
        FieldType.Enum => "one of " + string.Join(", ", field.EnumType.Values.Skip(1).Select(value => value.Name)),
        _ when field.MessageType == Timestamp.Descriptor => "a time with its offset, such as 2024-03-31T00:00:00+01:00",
        _ => "an object in braces",
    };

    public static string Describe(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "a list",
        _ => Violations.Excerpt(json.GetRawText()),
    };

    /// <summary>Reads a string, or gives null for one that escapes half a surrogate pair.</summary>
    public static string? Text(Func<string?> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private static string? Text(JsonElement json) =>
        json.ValueKind == JsonValueKind.String ? Text(json.GetString) : null;

    private static ByteString? Bytes(JsonElement json) =>
        json.ValueKind == JsonValueKind.String && json.TryGetBytesFromBase64(out var bytes)
            ? UnsafeByteOperations.UnsafeWrap(bytes)
            : null;

    private static double? Number(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.Number)
        {
            return json.TryGetDouble(out var number) && double.IsFinite(number) ? number : null;
        }

        return double.TryParse(Text(json), NumberStyles.Float, CultureInfo.InvariantCulture, out var quoted)
            ? quoted
            : null;
    }

    private static long? Whole(JsonElement json, long least, long most) =>
        Number(json) is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : null;

    private static object? Choice(JsonElement json, EnumDescriptor type)
    {
        var value = Whole(json, 0, int.MaxValue) is { } number
            ? type.FindValueByNumber((int)number)
            : type.Values.FirstOrDefault(value => value.Name == Text(json));
        return value is null ? null : System.Enum.ToObject(type.ClrType, value.Number);
    }

    private static Timestamp? Instant(JsonElement json)
    {
        try
        {
            return Text(json) is null ? null : JsonParser.Default.Parse<Timestamp>(json.GetRawText());
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or ArgumentException)
        {
            return null;
        }
    }
}
