using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace EnergyMesh.Cli.Tests;

public sealed class ServeTests : CommandTest
{
    [Fact]
    public async Task The_program_serves_at_the_addresses_it_prints_until_it_is_told_to_stop()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        string[] args = [typeof(Commands).Assembly.Location, .. Serve(PathOf("data"))];
        using var server = Process.Start(
            new ProcessStartInfo("dotnet", args) { RedirectStandardOutput = true, WorkingDirectory = PathOf("") })!;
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
}
