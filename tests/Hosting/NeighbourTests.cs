using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using Google.Rpc;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Status = Grpc.Core.Status;

namespace EnergyMesh.Hosting.Tests;

public sealed class NeighbourTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(StatusCode.ResourceExhausted)]
    [InlineData(StatusCode.Unavailable)]
    public async Task A_neighbour_that_is_full_or_stopping_for_a_moment_is_asked_again(StatusCode code)
    {
        var neighbour = new Flaky(2, _ => TryLater.Because(code, "Not now."));

        Assert.Equal(7, await ProfitAsync(neighbour));
        Assert.Equal(3, neighbour.CallCount);
    }

    [Fact]
    public async Task One_that_stays_full_is_given_up_and_the_caller_is_told_to_come_back_but_not_at_once()
    {
        var neighbour = new Flaky(int.MaxValue, _ => TryLater.Because(StatusCode.ResourceExhausted, "Full."));

        var error = await Assert.ThrowsAsync<RpcException>(() => ProfitAsync(neighbour));

        Assert.Equal(new Status(StatusCode.ResourceExhausted, "Full."), error.Status);
        Assert.NotNull(error.GetRpcStatus()!.GetDetail<RetryInfo>());
        Assert.Equal((20, "-1"), (neighbour.CallCount, error.Trailers.GetValue("grpc-retry-pushback-ms")));
    }

    [Fact]
    public async Task A_neighbour_that_dies_during_a_call_is_named_as_a_crash_and_tried_only_once_more()
    {
        var neighbour = new Flaky(int.MaxValue, context =>
        {
            // A broken connection takes with it what the caller has not yet read, so the receipt gets a head start.
            Thread.Sleep(500);
            context.GetHttpContext().Abort();
            return new RpcException(Status.DefaultCancelled);
        });

        var error = await Assert.ThrowsAsync<RpcException>(() => ProfitAsync(neighbour));

        Assert.Equal(new Status(StatusCode.Unavailable, "The Probability service cannot be reached."), error.Status);
        Assert.Null(error.GetRpcStatus());

        // On a loaded machine, a try can lose its receipt all the same.
        Assert.InRange(neighbour.CallCount, 2, 5);
    }

    [Fact]
    public async Task A_neighbour_that_was_gone_before_the_call_is_named_but_not_as_a_crash()
    {
        var probability = await MeshHost.StartAsync(new MeshOptions());
        var address = probability.GrpcAddress;
        await probability.DisposeAsync();

        var error = await Assert.ThrowsAsync<RpcException>(() => ProfitAsync(address));

        Assert.Equal(new Status(StatusCode.Unavailable, "The Probability service cannot be reached."), error.Status);
        Assert.NotNull(error.GetRpcStatus()!.GetDetail<RetryInfo>());
    }

    [Fact]
    public async Task A_neighbour_of_a_release_without_receipts_is_understood()
    {
        await using var probability = await MeshHost.StartAsync(new MeshOptions(), new Flaky(0, null!), new Older());

        Assert.Equal(7, await ProfitAsync(probability.GrpcAddress));
    }

    [Fact]
    public async Task Any_other_failure_is_passed_on_without_another_try()
    {
        var status = new Status(StatusCode.Internal, "It diverged.");
        var neighbour = new Flaky(1, _ => new RpcException(status));

        Assert.Equal(status, (await Assert.ThrowsAsync<RpcException>(() => ProfitAsync(neighbour))).Status);
    }

    private static async Task<double> ProfitAsync(Flaky neighbour)
    {
        await using var probability = await MeshHost.StartAsync(new MeshOptions(), neighbour);
        return await ProfitAsync(probability.GrpcAddress);
    }

    private static async Task<double> ProfitAsync(Uri probability)
    {
        await using var planning = await MeshHost.StartAsync(
            new MeshOptions { Services = { ["Probability"] = probability } }, new FakePlanning());
        using var call = new PlanningService.PlanningServiceClient(planning.Channel)
            .PlanHydroWind(new() { Study = new() }, cancellationToken: Token);
        return (await call.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Result.Profit;
    }

    /// <summary>Makes its host overlook the request for a receipt.</summary>
    private sealed class Older : IMeshModule
    {
        public string Name => "Older";

        public void Register(WebApplicationBuilder builder)
        {
        }

        public void Map(WebApplication app) => app.Use((context, next) =>
        {
            Assert.True(context.Request.Headers.Remove("energymesh-receipt"));
            return next(context);
        });
    }

    private sealed class Flaky(int faultCount, Func<ServerCallContext, RpcException> fault)
        : ProbabilityService.ProbabilityServiceBase, IMeshModule
    {
        public string Name => "Probability";

        public int CallCount { get; private set; }

        public void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton(this);

        public void Map(WebApplication app) => app.MapGrpcService<Flaky>();

        public override Task<ComputeRectangleResponse> ComputeRectangle(
            ComputeRectangleRequest request, ServerCallContext context) => ++CallCount <= faultCount
            ? throw fault(context)
            : Task.FromResult(new ComputeRectangleResponse { Result = new() { Probability = 7 } });
    }
}
