using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>A service names fields as a study file does. This names them as the study's form does.</summary>
internal sealed class FormWords(Run run)
{
    private readonly List<Field> fields = [.. KindView.Of(run.Study)?.Form.SelectMany(part => part.AllFields) ?? []];

    public string Of(string sentence) => ViolationWording.Place(new Violation("", sentence), fields).Message;

    /// <summary>Such as "Least final volume: 0 m³".</summary>
    public string Of(AppliedDefault applied) => fields.Find(one => one.Path == $"{run.Kind}.{applied.Field}") switch
    {
        null => $"{applied.Field}: {applied.Value}",
        ChoiceField choice => $"{Label(choice)}: {Option(choice, applied.Value)}",
        var field => $"{Label(field)}: {applied.Value} {field.Unit}".TrimEnd(),
    };

    // The items of a list all have the same labels.
    private string Label(Field field) => fields.OfType<ItemsField>()
        .SelectMany(list => list.Items.Index()
            .Where(item => item.Item.Contains(field))
            .Select(item => $"{field.Label} of {list.Noun} {item.Index + 1}"))
        .FirstOrDefault(field.Label);

    // A file says CHANCE_METHOD_EXPECTED_VALUE where C# says ExpectedValue. The first option stands for all others.
    private static string Option(ChoiceField choice, string value) => choice.Options
        .Where(option => value.Replace("_", "").EndsWith(option.Value, StringComparison.OrdinalIgnoreCase))
        .OrderByDescending(option => option.Value.Length)
        .Select(option => option.Label)
        .FirstOrDefault(choice.Options[0].Label);
}
