namespace EnergyMesh.Dashboard.Forms;

/// <summary>Fields under one heading. They are written to the study in this order.</summary>
internal sealed record FormSection(string Title, string Help, IReadOnlyList<Field> Fields);
