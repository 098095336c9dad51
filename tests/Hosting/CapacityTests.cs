using System.Net;
using System.Net.Http.Json;
using EnergyMesh.Planning.V1;
using Google.Rpc;
using Grpc.Core;

namespace EnergyMesh.Hosting.Tests;

public sealed class CapacityTests
{
    private readonly HeldSolvers solvers = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Past_the_slots_calls_wait_and_past_the_queue_they_are_told_to_come_back()
    {
        await using var host = await StartAsync(solves: 2, queue: 3);
        var plans = Enumerable.Range(0, 6).Select(_ => HeldSolvers.PlanAsync(host.Channel)).ToList();

        var refused = await Task.WhenAny(plans);
        var error = await Assert.ThrowsAsync<RpcException>(() => refused);
        var working = new Queue<HeldSolvers.Solve>([await solvers.NextAsync(), await solvers.NextAsync()]);
        for (var waiting = 3; working.Count > 0; waiting--)
        {
            Assert.Equal(0, solvers.StartedCount);
            working.Dequeue().Release.SetResult();
            if (waiting > 0)
            {
                working.Enqueue(await solvers.NextAsync());
            }
        }

        Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
        Assert.StartsWith("The Planning service is full, with 2 at work and 3 waiting.", error.Status.Detail);
        Assert.NotNull(error.GetRpcStatus()!.GetDetail<RetryInfo>());
        Assert.Equal([1, 1, 1, 1, 1], await Task.WhenAll(plans.Except([refused])));
    }

    [Fact]
    public async Task Checks_reads_and_the_other_services_of_the_process_do_not_wait_for_a_full_service()
    {
        await using var host = await StartAsync(solves: 1, queue: 0);
        var plan = HeldSolvers.PlanAsync(host.Channel);
        var solve = await solvers.NextAsync();
        using var read = new PlanningService.PlanningServiceClient(host.Channel)
            .PlanFirming(new(), cancellationToken: Token);

        Assert.True(await read.ResponseStream.MoveNext(Token));
        Assert.Null(await HeldSolvers.PlanAsync(host.Channel, validateOnly: true));
        solve.Release.SetResult();
        Assert.Equal(1, await plan);
    }

    [Fact]
    public async Task A_cancelled_call_keeps_its_slot_until_its_solver_has_stopped()
    {
        await using var host = await StartAsync(solves: 1, queue: 0);
        using var caller = new CancellationTokenSource();
        var plan = HeldSolvers.PlanAsync(host.Channel, cancellation: caller.Token);
        var solve = await solvers.NextAsync();

        await caller.CancelAsync();
        await solve.Cancelled.Task;
        await Assert.ThrowsAsync<RpcException>(() => plan);
        await Task.Delay(100, Token);
        var error = await Assert.ThrowsAsync<RpcException>(() => HeldSolvers.PlanAsync(host.Channel));
        solve.Release.SetResult();

        Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
    }

    [Fact]
    public async Task A_call_over_HTTP_shares_the_slots_and_gets_a_429()
    {
        await using var host = await StartAsync(solves: 1, queue: 0);
        var plan = HeldSolvers.PlanAsync(host.Channel);
        var solve = await solvers.NextAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.HttpAddress };

        using var answer = await http.PostAsJsonAsync("v1/planning/hydro-wind", new { }, Token);
        solve.Release.SetResult();

        Assert.Equal(HttpStatusCode.TooManyRequests, answer.StatusCode);
        Assert.Contains("retryDelay", await answer.Content.ReadAsStringAsync(Token));
        Assert.Equal(1, await plan);
    }

    private Task<MeshHost> StartAsync(int solves, int queue) => MeshHost.StartAsync(
        new MeshOptions { HttpPort = 0, Capacity = new() { Solves = solves, Queue = queue } },
        solvers,
        new FakeProbability());
}
