using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A list of numbers, typed or pasted from a spreadsheet.</summary>
internal class ListField(string path, string label, string help) : Field(path, label, help)
{
    /// <summary>Whether "95%" may stand for 0.95.</summary>
    public bool AreShares { get; init; }

    /// <summary>Whether NaN may stand for a missing value.</summary>
    public bool HasGaps { get; init; }

    internal override string Read(Study study) => string.Join("; ", Values(study).Select(NumberText.Format));

    internal override void Write(string text, Study study) => ((RepeatedField<double>)Target.Open(study))
        .AddRange(NumberText.Read(PastedCells.Split(text), AreShares, HasGaps));

    internal override string Echo(string text, Study study)
    {
        var values = Values(study);
        var known = values.Where(value => !double.IsNaN(value)).ToList();
        var range = known is [] ? "" : $" from {NumberText.Format(known.Min())} to {NumberText.Format(known.Max())}";
        var gaps = known.Count < values.Count ? $", {values.Count - known.Count:N0} of them missing" : "";
        return values.Count > 1 ? $"{values.Count:N0} values{range}{gaps}." : "";
    }

    public RepeatedField<double> Values(Study study) => Target.Get(study) as RepeatedField<double> ?? [];
}
