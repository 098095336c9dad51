using System.Net;
using System.Net.Sockets;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Cli.Tests;

public sealed class ServerTests : CommandTest
{
    private readonly FakePlanning planning = new();

    [Fact]
    public async Task The_server_keeps_the_run_and_the_summary_has_its_id_and_warnings()
    {
        await using var host = await StartAsync();
        var report = new Report { Termination = Termination.Infeasible, Warnings = { "Too [dry]." } };
        planning.Result.SetResult(new() { Report = report });

        var answer = await RunAsync("run", WritePlan("plan.json"), "--server", $"{host.GrpcAddress}");

        Assert.Equal((3, ""), (answer.Exit, answer.Error));
        Assert.Contains((await OnlyRunAsync(host)).Id, answer.Out);
        Assert.Contains("Warning: Too [dry].", answer.Out);
    }

    [Fact]
    public async Task Results_refusals_and_failed_runs_each_get_their_line()
    {
        await using var host = await StartAsync();
        planning.Result.SetException(new SolverException("It diverged."));
        string[] studies = [WritePlan("plan.json"), Write("empty.json", "{}"), Write("half.json", Half)];

        var answer = await RunAsync(["run", .. studies, "--json", "--server", $"{host.GrpcAddress}"]);

        Assert.Equal(1, answer.Exit);
        Assert.Equal(["INTERNAL", "INVALID_ARGUMENT", null], answer.ErrorCodes);
        Assert.Equal("It diverged.", (string?)answer.Json[0]["error"]!["message"]);
    }

    [Fact]
    public async Task An_interrupt_cancels_the_run_on_the_server_and_starts_no_other()
    {
        await using var host = await StartAsync();
        using var interrupt = new CancellationTokenSource();
        string[] studies = [WritePlan("plan.json"), Write("half.json", Half)];
        var running = RunUntilAsync(["run", .. studies, "--json", "--server", $"{host.GrpcAddress}"], interrupt.Token);
        await planning.Started.Task.WaitAsync(Token);

        await interrupt.CancelAsync();

        var answer = await running;
        Assert.Equal(1, answer.Exit);
        Assert.Equal(["CANCELLED", "CANCELLED"], answer.ErrorCodes);
        Assert.Equal(RunState.Cancelled, (await OnlyRunAsync(host)).State);
    }

    [Fact]
    public async Task A_run_is_followed_through_a_restart_of_the_server()
    {
        var first = await StartAsync();
        var address = first.GrpcAddress;
        var running = RunAsync("run", WritePlan("plan.json"), "--json", "--server", $"{address}");
        await planning.Started.Task.WaitAsync(Token);
        await first.DisposeAsync();
        planning.Result.SetResult(
            new() { MaxReliability = 0.5, Report = new() { Termination = Termination.Infeasible } });

        await using var second = await StartAsync(address.Port);

        var answer = await running;
        Assert.True(answer.Exit == 3, answer.Out);
        Assert.Equal(0.5, (double?)answer.Json.Single()["hydroWind"]!["maxReliability"]);
    }

    [Fact]
    public async Task The_dashboards_address_is_told_from_the_grpc_one()
    {
        await using var host = await StartAsync();

        var answer = await RunAsync("run", Write("half.json", Half), "--json", "--server", $"{host.HttpAddress}");

        Assert.Equal((1, "UNAVAILABLE"), (answer.Exit, answer.ErrorCodes.Single()));
        Assert.Contains("Give the gRPC address", answer.ErrorMessage);
    }

    [Fact]
    public async Task A_server_that_is_down_is_named()
    {
        using var deaf = new Socket(SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = $"http://127.0.0.1:{((IPEndPoint)deaf.LocalEndPoint!).Port}";

        var answer = await RunAsync("run", Write("half.json", Half), "--server", address);

        Assert.Equal((1, ""), (answer.Exit, answer.Out));
        Assert.Contains($"No server answers at {address}", answer.Error);
    }

    private static async Task<Run> OnlyRunAsync(MeshHost host) =>
        Assert.Single((await new RunService.RunServiceClient(host.Channel).ListRunsAsync(new())).Runs);

    private Task<MeshHost> StartAsync(int port = 0) => MeshHost.StartAsync(
        new MeshOptions { HttpPort = 0, GrpcPort = port, DataDir = PathOf("data"), DrainSeconds = 0 },
        [.. Modules.ForServe().Where(module => module.Name != planning.Name), planning]);
}
