using System.Text.Json;

namespace EnergyMesh.Contracts;

/// <summary>
/// The fields that a study file takes from the results of other studies, each written as
/// <c>{"result": "fit.json", "field": "windSpeedFit.speed"}</c>.
/// </summary>
/// <param name="open">Parses the file at a path, or refuses it. Null where no file may be opened.</param>
internal sealed class EarlierResults(Func<string, Task<JsonElement>>? open)
{
    private readonly Dictionary<string, Task<JsonElement>> files = [];

    public static bool IsReference(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object && Member(json, "result") is not null;

    /// <summary>Opens each file that is named. A refusal waits until <see cref="Follow"/> can name its field.</summary>
    public async Task OpenAllAsync(JsonElement json)
    {
        foreach (var file in References(json).Select(reference => Text(reference, "result")).OfType<string>())
        {
            if (open is not null && !files.ContainsKey(file))
            {
                files[file] = open(file);
                await ((Task)files[file]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <exception cref="InvalidInputException">The reference leads nowhere. The fault has no path yet.</exception>
    public JsonElement Follow(JsonElement reference)
    {
        if (Text(reference, "result") is not { } file
            || Text(reference, "field") is not { } field
            || reference.GetPropertyCount() != 2)
        {
            throw Refusal("must have just result, the path of a file, and field, such as \"windSpeedFit.speed\".");
        }

        if (!files.TryGetValue(file, out var opened))
        {
            throw Refusal("names a file, which only \"energymesh run\" opens. Give the value itself.");
        }

        try
        {
            return Descend(opened.GetAwaiter().GetResult(), field);
        }
        catch (InvalidInputException refusal)
        {
            throw Refusal($"cannot be taken from {Violations.Excerpt(file)}. {refusal.Message}");
        }
    }

    private static JsonElement Descend(JsonElement json, string field)
    {
        if (json.ValueKind == JsonValueKind.Object && Member(json, "error") is not null)
        {
            throw Refusal("It holds an error, not a result.");
        }

        foreach (var step in field.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            var missing = $"It has no {Violations.Excerpt(step)} in {Violations.Excerpt(field)}";
            json = json.ValueKind switch
            {
                JsonValueKind.Object => Member(json, step)
                    ?? throw Refusal($"{missing}. {Spelling.Suggest(step, [.. json.EnumerateObject().Select(Name)])}"),
                JsonValueKind.Array when uint.TryParse(step, out var index) && index < json.GetArrayLength() =>
                    json[(int)index],
                JsonValueKind.Array => throw Refusal($"{missing}: that list has length {json.GetArrayLength()}."),
                _ => throw Refusal($"{missing}: that is one value."),
            };
        }

        return json;
    }

    private static IEnumerable<JsonElement> References(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object when IsReference(json) => [json],
        JsonValueKind.Object => json.EnumerateObject().SelectMany(member => References(member.Value)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(References),
        _ => [],
    };

    private static JsonElement? Member(JsonElement json, string name) => json.EnumerateObject()
        .Where(member => Name(member) == name)
        .Select(member => (JsonElement?)member.Value)
        .FirstOrDefault();

    private static string Name(JsonProperty member) => JsonValues.Text(() => member.Name) ?? "?";

    private static string? Text(JsonElement json, string name) =>
        Member(json, name) is { } value ? JsonValues.Text(value.GetString) : null;

    private static InvalidInputException Refusal(string description) => new("", description);
}
