namespace EnergyMesh.Dashboard.Charts;

/// <summary>Charts under one heading. A group without charts is not shown.</summary>
internal sealed record ChartGroup(string Title, string Help, IReadOnlyList<Exhibit> Charts);
