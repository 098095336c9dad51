using System.Text.Json;
using Google.Protobuf;

namespace EnergyMesh.Studies;

/// <summary>Lays a message's JSON out for people. An ordinary indenter would give every number a line.</summary>
internal static class EditableJson
{
    private const int NumbersInRow = 12;

    public static string Format(IMessage message)
    {
        using var document = JsonDocument.Parse(JsonFormatter.Default.Format(message));
        return Layout(document.RootElement, "") + "\n";
    }

    private static string Layout(JsonElement json, string indent)
    {
        var inner = indent + "  ";
        return json.ValueKind switch
        {
            JsonValueKind.Object => Block(
                '{', json.EnumerateObject().Select(field => $"\"{field.Name}\": {Layout(field.Value, inner)}"), '}'),
            JsonValueKind.Array when json.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Object) =>
                Block('[', json.EnumerateArray().Select(item => Layout(item, inner)), ']'),
            JsonValueKind.Array when json.GetArrayLength() <= NumbersInRow => $"[{Row(json.EnumerateArray())}]",
            JsonValueKind.Array => Block('[', json.EnumerateArray().Chunk(NumbersInRow).Select(Row), ']'),
            _ => json.GetRawText(),
        };

        string Block(char open, IEnumerable<string> lines, char close) =>
            string.Join($",\n{inner}", lines) is { Length: > 0 } body
                ? $"{open}\n{inner}{body}\n{indent}{close}"
                : $"{open}{close}";
    }

    private static string Row(IEnumerable<JsonElement> items) =>
        string.Join(", ", items.Select(item => item.GetRawText()));
}
