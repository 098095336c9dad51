using EnergyMesh.Runs.V1;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A flag, or a message whose presence asks for something.</summary>
internal sealed class SwitchField : Field
{
    public const string On = "on";

    public SwitchField(string path, string label, string help)
        : base(path, label, help) => IfEmpty = "off";

    internal override string Read(Study study) => Target.Get(study) is null or false ? "" : On;

    internal override void Write(string text, Study study) =>
        Target.Set(study, Target.Leaf.FieldType == FieldType.Bool ? true : Target.Open(study));
}
