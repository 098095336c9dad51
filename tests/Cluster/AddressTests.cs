using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

public sealed class AddressTests
{
    [Fact]
    public async Task Without_a_sidecar_a_service_reaches_its_neighbours_processes_by_their_addresses()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var example = MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf("examples/hydro-wind.json")));
        await using var cluster =
            await MeshCluster.StartAsync(["Probability", "Forecasting", "Planning"], withDapr: false);

        using var call = new PlanningService.PlanningServiceClient(cluster.Invoker("Planning"))
            .PlanHydroWind(new() { Study = example.HydroWind }, cancellationToken: cancellation);

        var last = await call.ResponseStream.ReadAllAsync(cancellation).LastAsync(cancellation);
        Assert.Equal(1049.82, last.Result.Profit, 0.01);
    }
}
