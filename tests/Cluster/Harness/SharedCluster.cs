using EnergyMesh.Runs.V1;

namespace EnergyMesh.Cluster.Tests;

/// <summary>
/// Every service behind the double, for tests that take turns. Each process has two cores, a small heap and one slot a
/// lane, so a nested call that waited for its own caller would hang.
/// </summary>
[CollectionDefinition]
public sealed class SharedCluster : IAsyncLifetime, ICollectionFixture<SharedCluster>
{
    public const int Cores = 2;

    private const int HeapBytes = 512 << 20;

    internal MeshCluster Mesh { get; private set; } = null!;

    /// <summary>Gets all metrics, but only the traces that a caller asks for.</summary>
    internal Collector Collector { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Collector = await Collector.StartAsync();
        Mesh = await MeshCluster.StartAsync(
            ["Probability", "Probability", "Forecasting", "Planning", "Trees", "Control", "Runs"],
            process =>
            {
                process.Arguments.AddRange("--Capacity:Solves", "1");
                process.Variables["DOTNET_PROCESSOR_COUNT"] = $"{Cores}";
                process.Variables["DOTNET_GCHeapHardLimit"] = $"{HeapBytes:X}";
                process.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = Collector.Address;
                process.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
                process.Variables["OTEL_TRACES_SAMPLER"] = "parentbased_always_off";
                process.Variables["OTEL_METRIC_EXPORT_INTERVAL"] = "10000";
            });
    }

    public async ValueTask DisposeAsync()
    {
        await Mesh.DisposeAsync();
        await Collector.DisposeAsync();
    }

    internal RunService.RunServiceClient Runs() => new(Mesh.Invoker("Runs"));
}
