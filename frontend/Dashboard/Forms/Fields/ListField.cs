using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A list of numbers, typed or pasted from a spreadsheet.</summary>
internal class ListField(string path, string label, string help) : Field(path, label, help)
{
    /// <summary>Whether "95%" may stand for 0.95.</summary>
    public bool AreShares { get; init; }

    internal override string Read(Study study) => string.Join("; ", Values(study).Select(NumberText.Format));

    internal override void Write(string text, Study study) =>
        ((RepeatedField<double>)Target.Open(study)).AddRange(NumberText.Read(PastedCells.Split(text), AreShares));

    internal override string Echo(string text, Study study) => Values(study) is { Count: > 1 } values
        ? $"{values.Count:N0} values from {NumberText.Format(values.Min())} to {NumberText.Format(values.Max())}."
        : "";

    public RepeatedField<double> Values(Study study) => Target.Get(study) as RepeatedField<double> ?? [];
}
