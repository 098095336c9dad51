namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>The lattice's generating vector: searched for once in a process, as far as any call has needed.</summary>
internal static class LatticeGenerators
{
    private static readonly Lock Gate = new();
    private static readonly LatticeSearch Search = new();
    private static volatile uint[] found = [];

    /// <summary>At least this many generators. Those already found never change.</summary>
    public static uint[] First(int count)
    {
        while (found.Length < count)
        {
            lock (Gate)
            {
                found = [.. found, Search.Next()];
            }
        }

        return found;
    }
}
