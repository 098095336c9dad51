using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Cli.Tests;

public sealed class ServeTests : CommandTest
{
    [Fact]
    public async Task The_program_serves_at_the_addresses_it_prints_until_it_is_told_to_stop()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        using var server = StartServer();
        try
        {
            var (pages, grpc) = (await AddressAsync(server), await AddressAsync(server));
            var answer = await RunAsync("run", Write("half.json", Half), "--server", grpc);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            var list = JsonNode.Parse(await http.GetStringAsync(new Uri($"{pages}v1/runs"), Token))!;
            using var signal = Process.Start("sh", ["-c", $"kill -TERM {server.Id}"]);
            await server.WaitForExitAsync(Token);

            Assert.Contains((string)list["runs"]![0]!["id"]!, answer.Out);
            Assert.Equal(0, server.ExitCode);
            Assert.True(File.Exists(PathOf("data/runs.db")));
        }
        finally
        {
            server.Kill();
        }
    }

    [Fact]
    public async Task A_guarded_server_finishes_a_run_in_a_drain_that_is_longer_than_other_commands_get()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        const string key = "a-key-that-is-long-enough";
        var planner = new FakePlanning();
        await using var planning = await MeshHost.StartAsync(new(), planner);
        using var server = StartServer(
            ("Access__ApiKeys", key), ("DrainSeconds", "600"), ("Services__Planning", $"{planning.GrpcAddress}"));
        try
        {
            await AddressAsync(server);
            using var channel = MeshChannel.Open(new Uri(await AddressAsync(server)), key);
            var runs = new RunService.RunServiceClient(channel);
            var call = new CallOptions(cancellationToken: Token);
            var id = (await runs.CreateRunAsync(new() { Study = new() { HydroWind = new() } }, call)).Run.Id;
            using var watch = runs.WatchRun(new() { Id = id }, call);
            await planner.Started.Task.WaitAsync(Token);

            using var signal = Process.Start("sh", ["-c", $"kill -TERM {server.Id}"]);
            await Task.Delay(Commands.Grace + TimeSpan.FromSeconds(1), Token);
            planner.Result.SetResult(new() { Profit = 7, Report = new() });

            var run = (await watch.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Run;
            await server.WaitForExitAsync(Token);
            Assert.Equal((7, 0), (run.Result.HydroWind.Profit, server.ExitCode));
        }
        finally
        {
            server.Kill();
        }
    }

    [Fact]
    public async Task A_control_session_survives_a_server_that_is_killed()
    {
        var setup = MessageJson.Parse<SessionSetup>("""
            {"periodHours": 1, "plant": {"capacityKw": 9}, "contract": {"pricePerKwh": 1, "penaltyFactor": 5},
             "engagementKw": [4, 4], "forecast": {"pointKw": 5}}
            """);
        var step = new StepRequest { Measurement = new() { Period = 0, AvailableKw = 3 } };

        var answer = await CallThenKillAsync(async client =>
        {
            step.Id = (await client.OpenSessionAsync(new() { Setup = setup })).Session.Id;
            return (await client.StepAsync(step)).SetPoint;
        });
        var kept = await CallThenKillAsync(client => client.GetSessionAsync(new() { Id = step.Id }).ResponseAsync);

        Assert.Equal(3, answer.ExportKw);
        Assert.Equal(answer, Assert.Single(kept.Session.SetPoints));

        async Task<T> CallThenKillAsync<T>(Func<ControlService.ControlServiceClient, Task<T>> call)
        {
            using var server = StartServer();
            try
            {
                await AddressAsync(server);
                using var channel = MeshChannel.Open(new Uri(await AddressAsync(server)));
                return await call(new(channel));
            }
            finally
            {
                server.Kill();
                await server.WaitForExitAsync(Token);
            }
        }
    }

    [Fact]
    public async Task A_taken_port_gives_one_line()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = ((IPEndPoint)taken.LocalEndpoint).Port;

        AssertOneLine($"{port}", await RunAsync(Serve(PathOf("data"), port)));
    }

    [Fact]
    public async Task A_data_folder_that_cannot_be_made_gives_one_line()
    {
        var folder = Path.Combine(Write("file", ""), "data");

        AssertOneLine($"Runs cannot be kept in {folder}", await RunAsync(Serve(folder)));
    }

    private static string[] Serve(string dataDir, int httpPort = 0) =>
        ["serve", "--http-port", $"{httpPort}", "--grpc-port", "0", "--data-dir", dataDir];

    private static async Task<string> AddressAsync(Process server) =>
        (await server.StandardOutput.ReadLineAsync(Token))!.Split(' ')[^1];

    private static void AssertOneLine(string words, Answer answer)
    {
        Assert.Equal((1, ""), (answer.Exit, answer.Out));
        Assert.Contains(words, Assert.Single(answer.Error.TrimEnd().Split('\n')));
    }

    private Process StartServer(params (string Name, string Value)[] settings)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Commands).Assembly.Location, .. Serve(PathOf("data"))])
        {
            RedirectStandardOutput = true,
            WorkingDirectory = PathOf(""),
        };
        Array.ForEach(settings, setting => start.Environment[$"ENERGYMESH_{setting.Name}"] = setting.Value);
        return Process.Start(start)!;
    }
}
