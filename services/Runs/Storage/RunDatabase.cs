using EnergyMesh.Hosting;
using EnergyMesh.Storage;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Runs.Storage;

internal sealed class RunDatabase(MeshOptions options, ILogger<RunDatabase> logger)
    : Database<RunsContext>(options, "Runs", settings => new RunsContext(settings), logger)
{
    /// <summary>Tells this process from the others that share the tables.</summary>
    public string Replica { get; } = $"{Guid.NewGuid():N}";

    /// <summary>How long a worker may be silent before it is taken for dead.</summary>
    public TimeSpan Lease { get; } = TimeSpan.FromSeconds(options.Runs.LeaseSeconds);

    /// <summary>How often a lease is renewed, and the tables are read in case an announcement was missed.</summary>
    public TimeSpan Beat => Lease / 5;
}
