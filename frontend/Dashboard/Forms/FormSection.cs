namespace EnergyMesh.Dashboard.Forms;

/// <summary>Fields under one heading. They are written to the study in this order.</summary>
internal sealed record FormSection(string Title, string Help, IReadOnlyList<Field> Fields)
{
    /// <summary>With those of the items that its lists can have.</summary>
    public IEnumerable<Field> AllFields => Fields.SelectMany(one =>
        one is ItemsField list ? list.Items.SelectMany(item => item).Prepend(one) : [one]);
}
