using EnergyMesh.Hosting;
using EnergyMesh.Probability.Service;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace EnergyMesh.Cluster.Tests;

/// <summary>The double refuses what a sidecar refuses, and the services say what is wrong when it does.</summary>
public sealed class DoubleTests : IAsyncLifetime
{
    private const int MaxBodyBytes = 100_000;

    private readonly List<MeshHost> hosts = [];
    private DaprDouble dapr = null!;

    public async ValueTask InitializeAsync()
    {
        dapr = await DaprDouble.StartAsync(MaxBodyBytes);
        hosts.Add(await dapr.HostAsync(new ProbabilityModule()));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in hosts)
        {
            await host.DisposeAsync();
        }

        await dapr.DisposeAsync();
    }

    [Theory]
    [InlineData(AppIds.Probability, true, StatusCode.InvalidArgument)]
    [InlineData(AppIds.Probability, false, StatusCode.Unauthenticated)]
    [InlineData("energymesh-nothing", true, StatusCode.Unknown)]
    [InlineData(null, true, StatusCode.Unknown)]
    public async Task Only_a_call_with_the_API_token_and_a_known_app_id_reaches_a_service(
        string? appId, bool hasToken, StatusCode expected)
    {
        var token = hasToken ? dapr.App("client").ApiToken : dapr.App(AppIds.Probability).AppToken;
        Metadata headers = [new(DaprDouble.TokenHeader, token), .. appId is null ? [] : AppId(appId)];

        var error = await Assert.ThrowsAsync<RpcException>(() =>
            new ProbabilityService.ProbabilityServiceClient(dapr.Channel)
                .ComputeRectangleAsync(new(), Studies.Call.WithHeaders(headers)).ResponseAsync);

        Assert.Equal(expected, error.StatusCode);
    }

    [Fact]
    public async Task A_stream_must_say_that_it_is_one()
    {
        hosts.Add(await dapr.HostAsync(new StudiesModule(), "Runs"));
        var unmarked = dapr.Channel.Intercept(_ =>
            [new(DaprDouble.TokenHeader, dapr.App("client").ApiToken), .. AppId(AppIds.Runs)]);

        var error = await Assert.ThrowsAsync<RpcException>(() => unmarked.SolveAsync(Chain(2)));

        Assert.Equal(StatusCode.FailedPrecondition, error.StatusCode);
        Assert.Equal(1 / 3.0, (await dapr.Invoker("Runs").SolveAsync(Chain(2))).RectangleProbability.Probability, 1e-9);
    }

    [Theory]
    [InlineData(MaxBodyBytes / 8, false)]
    [InlineData(MaxBodyBytes / 24, true)]
    public async Task A_request_or_an_answer_past_the_body_limit_names_the_setting(int periodCount, bool withGradient)
    {
        hosts.Add(await dapr.HostAsync(new StudiesModule(), "Runs"));
        var study = Chain(periodCount, upper: 5);
        study.RectangleProbability.Gradient = withGradient;

        var error = await Assert.ThrowsAsync<RpcException>(() =>
            hosts[1].Channel.CreateCallInvoker().SolveAsync(study));

        Assert.Equal(StatusCode.FailedPrecondition, error.StatusCode);
        Assert.Contains("max-body-size", error.Status.Detail);
    }

    [Fact]
    public async Task Calls_go_to_random_replicas_and_to_one_that_has_left_until_the_cache_ends()
    {
        hosts.Add(await dapr.HostAsync(new ProbabilityModule()));
        var client = new ProbabilityService.ProbabilityServiceClient(dapr.Invoker("Probability"));
        dapr.Resolver.CacheTime = TimeSpan.MaxValue;

        await CallAsync(1);
        dapr.App(AppIds.Probability).Leave(hosts[0].GrpcAddress);
        var cached = await CallAsync(20);
        dapr.Resolver.CacheTime = TimeSpan.Zero;
        var fresh = await CallAsync(10);

        Assert.Equal(hosts.Select(host => host.GrpcAddress.Authority).Order(), cached.Distinct().Order());
        Assert.Contains(cached.Zip(cached.Skip(1)), pair => pair.First == pair.Second);
        Assert.Equal([hosts[1].GrpcAddress.Authority], fresh.Distinct());

        async Task<string[]> CallAsync(int count)
        {
            for (var call = 0; call < count; call++)
            {
                await client.ComputeRectangleAsync(new() { Study = Chain(2).RectangleProbability }, Studies.Call);
            }

            return [.. dapr.Calls.TakeLast(count).Select(call => call.Replica)];
        }
    }

    [Fact]
    public async Task Without_the_app_token_a_service_gives_only_its_health()
    {
        using var direct = Contracts.MeshChannel.Open(hosts[0].GrpcAddress);

        await DaprMethods.HealthCheck.CallAsync(direct, new(), []);
        var error = await Assert.ThrowsAsync<RpcException>(() => DaprMethods.OnTopicEvent.CallAsync(direct, new(), []));

        Assert.Equal(StatusCode.Unauthenticated, error.StatusCode);
    }

    [Fact]
    public async Task A_process_that_drains_takes_no_study_and_keeps_its_sidecar()
    {
        var options = new MeshOptions { Dapr = dapr.OptionsFor("Runs"), DrainSeconds = 600 };
        var gate = new Gate { IsShut = true };
        var host = await MeshHost.StartAsync(options, new StudiesModule(), new ProbabilityModule(), gate);
        await dapr.App(AppIds.Runs).JoinAsync(host.GrpcAddress);
        using var direct = Contracts.MeshChannel.Open(host.GrpcAddress);
        using var held = new StudyService.StudyServiceClient(dapr.Invoker("Runs"))
            .SolveStudy(new() { Study = Chain(2) }, Studies.Call);
        await Wait.UntilAsync(() => gate.IsHolding);
        gate.IsShut = false;

        var stopping = host.DisposeAsync().AsTask();
        var health = await Record.ExceptionAsync(() => DaprMethods.HealthCheck.CallAsync(direct, new(), []));
        var refusal = await Record.ExceptionAsync(() => dapr.Invoker("Runs").SolveAsync(Chain(2)));
        held.Dispose();
        await stopping;

        Assert.Null(health);
        Assert.Equal(Drain.Refusal().Status, Assert.IsType<RpcException>(refusal).Status);
    }

    [Fact]
    public async Task Publishing_needs_the_API_token_and_a_known_component()
    {
        Metadata token = [new(DaprDouble.TokenHeader, dapr.App("client").ApiToken)];

        var anonymous = await Assert.ThrowsAsync<RpcException>(() =>
            DaprMethods.PublishEvent.CallAsync(dapr.Channel, new() { PubsubName = DaprBroker.Name }, []));
        var lost = await Assert.ThrowsAsync<RpcException>(() =>
            DaprMethods.PublishEvent.CallAsync(dapr.Channel, new() { PubsubName = "other" }, token));

        Assert.Equal((StatusCode.Unauthenticated, StatusCode.InvalidArgument), (anonymous.StatusCode, lost.StatusCode));
        Assert.Empty(dapr.Events);
    }

    private static Metadata AppId(string appId) => [new("dapr-app-id", appId)];

    /// <summary>Two standard normals with correlation 1/2 are both negative with probability 1/3.</summary>
    private static Study Chain(int periodCount, double upper = 0) => new()
    {
        RectangleProbability = new()
        {
            Distribution = new()
            {
                Mean = { new double[periodCount] },
                Autoregressive = new() { StandardDeviation = 1, Correlation = 0.5 },
            },
            Upper = { Enumerable.Repeat(upper, periodCount) },
        },
    };
}
