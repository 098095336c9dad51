using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A list of dates, which the service reads.</summary>
internal sealed class DatesField(string path, string label, string help) : Field(path, label, help)
{
    internal override string Read(Study study) => string.Join("; ", Dates(study));

    internal override void Write(string text, Study study) =>
        ((RepeatedField<string>)Target.Open(study)).AddRange(PastedCells.Split(text));

    internal override string Echo(string text, Study study) => $"{Words.Count(Dates(study).Count, "date")}.";

    private RepeatedField<string> Dates(Study study) => Target.Get(study) as RepeatedField<string> ?? [];
}
