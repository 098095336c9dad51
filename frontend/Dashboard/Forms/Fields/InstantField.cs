using EnergyMesh.Runs.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// A time stamp, in UTC or with an offset. It follows no study's time zone, so it means the same in every form that it
/// is handed to.
/// </summary>
internal sealed class InstantField(string path, string label, string help) : Field(path, label, help)
{
    private static readonly StartField Clock = new();

    internal override string Read(Study study) => Clock.Read(new Study { Start = Target.Get(study) as Timestamp });

    internal override void Write(string text, Study study)
    {
        var alone = new Study();
        Clock.Write(text, alone);
        Target.Set(study, alone.Start);
    }
}
