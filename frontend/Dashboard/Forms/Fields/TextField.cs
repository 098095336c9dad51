using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

internal class TextField(string path, string label, string help) : Field(path, label, help)
{
    /// <summary>Offered while the user types.</summary>
    public IReadOnlyList<string> Suggestions { get; init; } = [];

    internal override string Read(Study study) => $"{Target.Get(study)}";

    internal override void Write(string text, Study study) => Target.Set(study, text.Trim());
}
