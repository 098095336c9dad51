namespace EnergyMesh.Dashboard.Forms;

/// <summary>A number for each node of a tree. Nodes count from 0.</summary>
internal sealed class NodeListField(string path, string label, string help) : ListField(path, label, help)
{
    internal override string Part(long[] positions) => $"that of node {positions[0] - 1}";
}
