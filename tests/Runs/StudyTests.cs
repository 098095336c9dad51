using System.Net;
using System.Net.Sockets;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

public sealed class StudyTests : ServerTest
{
    [Fact]
    public void Every_kind_has_a_solver_and_a_result_with_a_report()
    {
        Assert.All(Study.Descriptor.Oneofs.Single().Fields, kind =>
        {
            Assert.Contains((Study.KindOneofCase)kind.FieldNumber, StudyKinds.All);
            var result = StudyResult.Descriptor.FindFieldByNumber(kind.FieldNumber);
            Assert.Equal(kind.Name, result.Name);
            Assert.NotNull(result.MessageType.FindFieldByName("report"));
        });
    }

    [Fact]
    public async Task Solving_streams_progress_then_the_result_and_stores_nothing()
    {
        var options = Options with { DataDir = Path.Combine(Options.DataDir, "unused") };
        await using var host = await MeshHost.StartAsync(options, [new StudiesModule(), .. Solvers]);
        using var call = Solve(host, Plan());
        var solve = await Planning.NextAsync();
        await solve.ReportAsync(3);
        solve.Finish(profit: 42);

        var updates = await call.ResponseStream.ReadAllAsync(Token).ToListAsync(Token);

        Assert.Collection(
            updates,
            update => Assert.Equal(3, update.Progress.Iteration),
            update => Assert.Equal(42, update.Result.HydroWind.Profit));
        Assert.False(Directory.Exists(options.DataDir));
    }

    [Fact]
    public async Task The_firming_kinds_reach_their_services()
    {
        var plan = await EndOfAsync((await CreateAsync(new() { FirmingPlan = new() { PeriodHours = 2 } })).Id);
        var backtest = await EndOfAsync((await CreateAsync(new() { FirmingBacktest = new() { PeriodHours = 3 } })).Id);

        Assert.Equal(("firmingPlan", 2), (plan.Kind, plan.Result.FirmingPlan.EngagementKw.Single()));
        Assert.Equal(("firmingBacktest", 3), (backtest.Kind, backtest.Result.FirmingBacktest.HindsightProfit));
    }

    [Fact]
    public async Task A_caller_who_leaves_stops_the_solver()
    {
        var call = Solve(Host, Plan());
        var solve = await Planning.NextAsync();

        call.Dispose();

        await solve.Cancelled.Task.WaitAsync(Token);
        Assert.Empty((await ListAsync()).Runs);
    }

    [Fact]
    public async Task A_refusal_names_the_field_from_the_root()
    {
        using var call = Solve(Host, MessageJson.Parse<Study>("""{"hydroWind": {"hydro": {"maxVolumeM3": -1}}}"""));

        var error = await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext(Token));

        Assert.Equal("hydroWind.hydro.maxVolumeM3 is negative.", error.AsRefusal()?.Message);
    }

    [Fact]
    public async Task A_solver_that_is_down_is_named()
    {
        using var deaf = new Socket(SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = new Uri($"http://127.0.0.1:{((IPEndPoint)deaf.LocalEndPoint!).Port}");
        await StopAsync();
        await StartAsync(Options with { Services = new() { ["Planning"] = address } });

        var error = await Assert.ThrowsAsync<RpcException>(() => CreateAsync(Plan()));

        Assert.Equal(StatusCode.Unavailable, error.StatusCode);
        Assert.Equal("The Planning service cannot be reached.", error.Status.Detail);
    }

    private static AsyncServerStreamingCall<SolveStudyResponse> Solve(MeshHost host, Study study) =>
        new StudyService.StudyServiceClient(host.Channel).SolveStudy(new() { Study = study }, Call);
}
