namespace EnergyMesh.Hosting;

/// <summary>How much work each lane of each service takes on.</summary>
public sealed record CapacityOptions
{
    private const int MostSolves = 1000;

    /// <summary>The calls that are worked on at once.</summary>
    public int Solves { get; init; } = Math.Clamp(Environment.ProcessorCount, 4, MostSolves);

    /// <summary>The calls that wait for their turn. Any more are refused.</summary>
    public int Queue { get; init; } = 64;

    internal void Check()
    {
        if (Solves is < 1 or > MostSolves)
        {
            throw new InvalidOperationException($"Capacity:Solves is {Solves}; it must be from 1 to {MostSolves}.");
        }

        if (Queue < 0)
        {
            throw new InvalidOperationException($"Capacity:Queue is {Queue}; it must be 0 or more.");
        }
    }
}
