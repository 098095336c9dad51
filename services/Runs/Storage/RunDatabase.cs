using EnergyMesh.Hosting;
using EnergyMesh.Storage;

namespace EnergyMesh.Runs.Storage;

/// <summary>The file of runs. One process owns it at a time, so no run is solved twice.</summary>
internal sealed class RunDatabase(MeshOptions options)
    : Database<RunsContext>(options.DataDir, "Runs", connection => new RunsContext(connection));
