using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

public sealed class ProcessTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_killed_service_is_named_and_is_found_again_after_its_restart()
    {
        await using var cluster = await MeshCluster.StartAsync(["Probability", "Runs"]);
        var study = MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf("examples/probability.json")));
        var client = new StudyService.StudyServiceClient(cluster.Invoker("Runs"));

        cluster["Probability"].Kill();
        var error = await Assert.ThrowsAsync<RpcException>(SolveAsync);
        await cluster["Probability"].StartAsync();

        Assert.Equal(new Status(StatusCode.Unavailable, "The Probability service cannot be reached."), error.Status);
        Assert.InRange((await SolveAsync()).Result.RectangleProbability.Probability, 0.01, 0.99);

        async Task<SolveStudyResponse> SolveAsync() =>
            await client.SolveStudy(new() { Study = study }, cancellationToken: Token).ResponseStream
                .ReadAllAsync(Token).LastAsync(Token);
    }
}
