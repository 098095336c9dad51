using System.Reflection;
using System.Text.RegularExpressions;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>The clients that docs/api.md shows, against a server that wants a key.</summary>
public sealed partial class ClientTests : IAsyncLifetime
{
    private const string Key = "a-key-that-is-long-enough";
    private const string Study = "examples/hydro-wind.json";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private readonly Dictionary<string, string> variables = new() { ["ENERGYMESH_API_KEY"] = Key, ["no_proxy"] = "*" };
    private Command server = null!;
    private Uri http = null!;
    private Uri grpc = null!;

    private static double ReadmeProfit =>
        double.Parse(Profit().Match(File.ReadAllText(Repository.PathOf("README.md"))).Groups[1].Value, null);

    public async ValueTask InitializeAsync()
    {
        server = new Command(
            new() { ["ENERGYMESH_Access__ApiKeys"] = Key, ["ENERGYMESH_HttpPort"] = "0" },
            Command.EnergyMesh,
            ["serve", "--grpc-port", "0", "--data-dir", folder.FullName]);
        (http, grpc) = (new(await server.AddressAsync()), new(await server.AddressAsync()));
    }

    public ValueTask DisposeAsync()
    {
        server.Dispose();
        folder.Delete(recursive: true);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_Python_client_that_is_generated_from_the_protos_runs_a_study()
    {
        var python = Environment.GetEnvironmentVariable("ENERGYMESH_TEST_PYTHON");
        Assert.SkipWhen(python is null, "ENERGYMESH_TEST_PYTHON does not name a Python with grpcio and protobuf.");
        Array.ForEach(["protoc", "grpc_python_plugin"], Command.Require);
        var imports = typeof(ClientTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == "GoogleProtos").Value!;
        string[] generate =
        [
            "-Iprotos", $"-I{imports}",
            $"--python_out={folder}", $"--grpc_out={folder}",
            "google/api/annotations.proto", "google/api/http.proto",
            .. Directory.GetFiles(Repository.PathOf("protos"), "*.proto", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Repository.PathOf("protos"), file)),
        ];
        using var protoc = new Command(
            "sh", ["-c", "protoc --plugin=protoc-gen-grpc=$(which grpc_python_plugin) \"$@\"", "-", .. generate]);
        await protoc.OutputAsync();
        variables["PYTHONPATH"] = folder.FullName;

        using var client = new Command(variables, python, "examples/python/run_study.py", grpc.Authority, Study);

        Assert.Equal(ReadmeProfit, MessageJson.Parse<StudyResult>(await client.OutputAsync()).HydroWind.Profit, 0.1);
    }

    [Fact]
    public async Task The_curl_commands_run_a_study()
    {
        Array.ForEach(["bash", "curl", "jq"], Command.Require);
        var shown = CurlBlock().Match(File.ReadAllText(Repository.PathOf("docs/api.md"))).Groups[1].Value;

        using var shell = new Command(variables, "bash", "-ec", shown.Replace("127.0.0.1:5080", http.Authority));

        var lines = (await shell.OutputAsync()).Trim().Split('\n');
        Assert.Equal("\"RUN_STATE_SUCCEEDED\"", lines[^2]);
        Assert.Equal(ReadmeProfit, double.Parse(lines[^1], null), 0.1);
    }

    [Fact]
    public async Task The_command_sends_its_key_and_says_where_to_put_one()
    {
        string[] arguments = ["run", "examples/probability.json", "--server", $"{grpc}"];

        using var keyed = new Command(variables, Command.EnergyMesh, arguments);
        using var bare = new Command(Command.EnergyMesh, arguments);

        Assert.NotEmpty(await keyed.OutputAsync());
        Assert.Contains("ENERGYMESH_API_KEY", (await bare.FinishAsync()).Errors);
    }

    [GeneratedRegex("```sh\n([^`]*curl[^`]*)```")]
    private static partial Regex CurlBlock();

    [GeneratedRegex(@"earns ([\d,]+\.\d+)")]
    private static partial Regex Profit();
}
