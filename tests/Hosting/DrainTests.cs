using System.Net;
using EnergyMesh.Contracts;
using Google.Rpc;
using Grpc.Core;
using Grpc.Health.V1;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace EnergyMesh.Hosting.Tests;

public sealed class DrainTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly HeldSolvers solvers = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_stopping_host_is_alive_but_not_ready_and_finishes_what_it_began()
    {
        var host = await StartAsync(drainSeconds: 600);
        using var outside = MeshChannel.Open(host.GrpcAddress);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.HttpAddress };
        var plan = HeldSolvers.PlanAsync(outside);
        var solve = await solvers.NextAsync();
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.OK, ServingStatus.Serving), await ProbeAsync());

        var stopping = host.DisposeAsync().AsTask();
        var probes = await ProbeAsync();
        var error = await Assert.ThrowsAsync<RpcException>(() => HeldSolvers.PlanAsync(outside));
        solve.Release.SetResult();

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable, ServingStatus.NotServing), probes);
        AssertIsStopping(error);
        Assert.Equal(1, await plan);
        await stopping.WaitAsync(Patience, Token);

        async Task<(HttpStatusCode Live, HttpStatusCode Ready, ServingStatus Grpc)> ProbeAsync() => (
            (await http.GetAsync("healthz", Token)).StatusCode,
            (await http.GetAsync("readyz", Token)).StatusCode,
            (await new Health.HealthClient(outside).CheckAsync(new(), cancellationToken: Token)).Status);
    }

    [Fact]
    public async Task A_call_that_outlasts_the_drain_is_cancelled_and_told_why()
    {
        var host = await StartAsync(drainSeconds: 0.1);
        using var outside = MeshChannel.Open(host.GrpcAddress);
        var plan = HeldSolvers.PlanAsync(outside);
        var solve = await solvers.NextAsync();

        var stopping = host.DisposeAsync().AsTask();
        await solve.Cancelled.Task.WaitAsync(Patience, Token);
        solve.Release.SetResult();

        AssertIsStopping(await Assert.ThrowsAsync<RpcException>(() => plan));
        await stopping;
    }

    [Fact]
    public async Task A_host_that_is_only_watched_does_not_wait_for_the_drain_time()
    {
        var host = await StartAsync(drainSeconds: 600);
        using var outside = MeshChannel.Open(host.GrpcAddress);
        using var watch = new Health.HealthClient(outside).Watch(new(), cancellationToken: Token);
        await watch.ResponseStream.MoveNext(Token);

        await host.DisposeAsync().AsTask().WaitAsync(Patience, Token);

        var last = await watch.ResponseStream.ReadAllAsync(Token).LastAsync(Token);
        Assert.Equal(ServingStatus.NotServing, last.Status);
    }

    private static void AssertIsStopping(RpcException error)
    {
        Assert.Equal(Drain.Refusal().Status, error.Status);
        Assert.NotNull(error.GetRpcStatus()!.GetDetail<RetryInfo>());
    }

    private Task<MeshHost> StartAsync(double drainSeconds) => MeshHost.StartAsync(
        new MeshOptions { HttpPort = 0, DrainSeconds = drainSeconds }, solvers, new FakeProbability());
}
