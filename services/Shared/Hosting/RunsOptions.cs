namespace EnergyMesh.Hosting;

/// <summary>How the Runs service works off its queue.</summary>
public sealed record RunsOptions
{
    /// <summary>
    /// How many runs this process solves at once. One solver can use every core; a second worker keeps a long run from
    /// blocking the short ones.
    /// </summary>
    public int Workers { get; init; } = Math.Clamp(Environment.ProcessorCount / 2, 2, 8);

    /// <summary>How many runs may wait, over all replicas.</summary>
    public int QueueLimit { get; init; } = 1000;

    /// <summary>How long a replica may be silent before the others take over its runs.</summary>
    public int LeaseSeconds { get; init; } = 15;

    /// <exception cref="InvalidOperationException">A setting is out of range.</exception>
    public void Check()
    {
        Check(nameof(Workers), Workers, 256);
        Check(nameof(QueueLimit), QueueLimit, 1_000_000);
        Check(nameof(LeaseSeconds), LeaseSeconds, 3600);
    }

    private static void Check(string name, int value, int most)
    {
        if (value < 1 || value > most)
        {
            throw new InvalidOperationException($"Runs:{name} is {value}; it must be from 1 to {most}.");
        }
    }
}
