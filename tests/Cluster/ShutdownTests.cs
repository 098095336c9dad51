using EnergyMesh.Hosting;
using EnergyMesh.Probability.V1;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

public sealed class ShutdownTests
{
    [Fact]
    public async Task SIGTERM_gives_a_solve_the_drain_time_and_then_tells_its_caller_to_come_back()
    {
        await using var cluster = await MeshCluster.StartAsync(
            ["Probability"], process => process.Arguments.AddRange("--DrainSeconds", "0.2"));
        var (process, idle) = (cluster["Probability"], cluster.CpuSeconds);
        var solve = new ProbabilityService.ProbabilityServiceClient(cluster.Invoker("Probability"))
            .ComputeRectangleAsync(new() { Study = LongStudies.All["rectangle"]().RectangleProbability }, Studies.Call);
        await Wait.UntilAsync(() => cluster.CpuSeconds > idle + 1);

        Assert.Equal(0, await process.TerminateAsync());

        var error = await Assert.ThrowsAsync<RpcException>(() => solve.ResponseAsync);
        Assert.Equal(Drain.Refusal().GetRpcStatus(), error.GetRpcStatus());
    }
}
