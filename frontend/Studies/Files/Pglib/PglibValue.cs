using System.Text.Json;
using EnergyMesh.Contracts;

namespace EnergyMesh.Studies;

/// <summary>A value in a pglib-uc file, with the path by which a refusal names it.</summary>
internal readonly record struct PglibValue(JsonElement Json, string Path)
{
    public PglibValue this[string name] => Find(name) ?? throw new InvalidInputException(PathOf(name), "is missing.");

    public PglibValue? Find(string name) =>
        Members().Where(member => member.Name == name).Select(member => (PglibValue?)member.Value).FirstOrDefault();

    public List<(string Name, PglibValue Value)> Members()
    {
        Require(Json.ValueKind == JsonValueKind.Object, "it must be an object");
        var (members, seen) = (new List<(string, PglibValue)>(), new HashSet<string>());
        foreach (var member in Json.EnumerateObject())
        {
            members.Add(seen.Add(member.Name)
                ? (member.Name, new PglibValue(member.Value, PathOf(member.Name)))
                : throw new InvalidInputException(PathOf(member.Name), "is given twice."));
        }

        return members;
    }

    public List<PglibValue> Items()
    {
        Require(Json.ValueKind == JsonValueKind.Array, "it must be a list");
        var path = Path;
        return [.. Json.EnumerateArray().Select((item, index) => new PglibValue(item, $"{path}[{index}]"))];
    }

    /// <summary>No quantity of the format is negative.</summary>
    public double Number()
    {
        Require(Json.ValueKind == JsonValueKind.Number, "it must be a number");
        Require(Json.TryGetDouble(out var value) && double.IsFinite(value), "it must be finite");
        Require(value >= 0, "it must be at least 0");
        return value;
    }

    public double Whole()
    {
        Require(double.IsInteger(Number()), "it must be a whole number of periods");
        return Number();
    }

    public bool Flag()
    {
        if (Json.ValueKind is JsonValueKind.True or JsonValueKind.False)
        {
            return Json.GetBoolean();
        }

        Require(Number() is 0 or 1, "it must be 0 or 1");
        return Number() == 1;
    }

    public double[] Series(double periodCount)
    {
        var items = Items();
        return items.Count == periodCount
            ? [.. items.Select(item => item.Number())]
            : throw new InvalidInputException(Path, $"has length {items.Count}, but time_periods is {periodCount}.");
    }

    public void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InvalidInputException(Path, $"is {Violations.Excerpt(Json.GetRawText())}; {rule}.");
        }
    }

    private string PathOf(string name) => (Path.Length > 0 ? $"{Path}." : "") + Violations.Excerpt(name);
}
