namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>What enters a reservoir in a period, less what leaves it or stays. It sums to 0.</summary>
internal sealed class Balance
{
    public List<(int Variable, double Factor)> Terms { get; } = [];

    /// <summary>The part that no decision changes.</summary>
    public double Known { get; set; }
}
