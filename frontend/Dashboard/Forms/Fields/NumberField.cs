using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Dashboard.Forms;

internal sealed class NumberField(string path, string label, string help) : Field(path, label, help)
{
    /// <summary>Whether "95%" may stand for 0.95.</summary>
    public bool IsShare { get; init; }

    internal override string Read(Study study) =>
        Target.Get(study) is { } value ? NumberText.Format(Convert.ToDouble(value)) : "";

    internal override void Write(string text, Study study)
    {
        var number = NumberText.Read([text.Trim()], IsShare)[0];
        Target.Set(study, Target.Leaf.FieldType switch
        {
            FieldType.Int32 => (int)Whole(number, int.MaxValue),
            FieldType.UInt32 => (uint)Whole(number, uint.MaxValue),
            _ => (object)number,
        });
    }

    internal override string Echo(string text, Study study) =>
        text.AsSpan().ContainsAny(",%") ? $"Read as {Read(study)}." : "";

    public static double Whole(double number, double most)
    {
        if (!double.IsInteger(number) || number < 0)
        {
            throw new InvalidInputException("", $"is {number}; it must be a whole number, and not negative.");
        }

        return number <= most ? number : throw new InvalidInputException("", $"is {number}, which is too large.");
    }
}
