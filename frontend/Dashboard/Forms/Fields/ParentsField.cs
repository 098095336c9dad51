using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>The parent of each node of a tree. Nodes count from 0, as the parents themselves do.</summary>
internal sealed class ParentsField(string path, string label, string help) : ListField(path, label, help)
{
    internal override string Read(Study study) => string.Join("; ", Parents(study));

    internal override void Write(string text, Study study) => ((RepeatedField<int>)Target.Open(study)).AddRange(
        NumberText.Read(PastedCells.Split(text))
            .Select(number => number == -1 ? -1 : (int)NumberField.Whole(number, int.MaxValue)));

    internal override string Echo(string text, Study study)
    {
        var parents = Parents(study);
        var leafCount = Enumerable.Range(0, parents.Count).Except(parents).Count();
        return $"{Words.Count(parents.Count, "node")}, in {Words.Count(leafCount, "scenario")}.";
    }

    internal override string Part(long[] positions) => $"that of node {positions[0] - 1}";

    private RepeatedField<int> Parents(Study study) => Target.Get(study) as RepeatedField<int> ?? [];
}
