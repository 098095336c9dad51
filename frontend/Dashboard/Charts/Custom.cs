namespace EnergyMesh.Dashboard.Charts;

/// <summary>An exhibit with a component of its own, such as one in which the user chooses what is drawn.</summary>
internal sealed class Custom(string id, string title, string caption, Type component) : Exhibit(id, title, caption)
{
    public Type Component => component;

    public Dictionary<string, object> Parameters { get; } = [];
}
