using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A short list of whole numbers.</summary>
internal sealed class CountsField(string path, string label, string help) : Field(path, label, help)
{
    internal override string Read(Study study) => string.Join("; ", Target.Get(study) as RepeatedField<int> ?? []);

    internal override void Write(string text, Study study) => ((RepeatedField<int>)Target.Open(study)).AddRange(
        NumberText.Read(PastedCells.Split(text)).Select(number => (int)NumberField.Whole(number, int.MaxValue)));
}
