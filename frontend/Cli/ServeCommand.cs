using System.CommandLine;
using System.Net;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;

namespace EnergyMesh.Cli;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var httpPort = Port("--http-port", "The port of the dashboard and the JSON API.", 5080);
        var grpcPort = Port("--grpc-port", "The port of the gRPC services.", 5081);
        var dataDir = new FolderOption("--data-dir")
        {
            Description = "Where runs, control sessions and models are kept.",
            DefaultValueFactory = _ => new MeshOptions().DataDir,
        };
        var address = new Option<string>("--address")
        {
            Description = "The IP address to listen on. Any but loopback needs ENERGYMESH_Access__ApiKeys.",
            HelpName = "IP",
            DefaultValueFactory = _ => new MeshOptions().Address,
        };
        var command = new Command("serve", "Start all services and the dashboard.")
        {
            httpPort,
            grpcPort,
            dataDir,
            address,
        };
        command.SetAction((parsed, cancellation) =>
        {
            string[] settings =
            [
                .. Setting(parsed, httpPort, nameof(MeshOptions.HttpPort)),
                .. Setting(parsed, grpcPort, nameof(MeshOptions.GrpcPort)),
                .. Setting(parsed, dataDir, nameof(MeshOptions.DataDir)),
                .. Setting(parsed, address, nameof(MeshOptions.Address)),
            ];
            return ServeAsync(settings, terminal, cancellation);
        });
        return command;
    }

    // An option beats its variable, which beats the option's default.
    private static string[] Setting<T>(ParseResult parsed, Option<T> option, string name) =>
        parsed.GetResult(option) is { Implicit: true }
        && Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Contains($"ENERGYMESH_{name}", StringComparer.OrdinalIgnoreCase)
            ? []
            : [$"--{name}={parsed.GetValue(option)}"];

    private static async Task ServeAsync(string[] settings, Terminal terminal, CancellationToken cancellation)
    {
        var (options, started) = await StartAsync(settings);
        await using var host = started;
        await terminal.Out.WriteLineAsync($"""
            Dashboard  {host.HttpAddress}
            gRPC       {host.GrpcAddress}
            Data       {Terminal.Plain(Path.GetFullPath(options.DataDir))}
            Press Ctrl+C to stop.
            """);
        await host.WaitForShutdownAsync(cancellation);
    }

    private static async Task<(MeshOptions Options, MeshHost Host)> StartAsync(string[] settings)
    {
        try
        {
            var options = MeshOptions.Read(settings);
            return (options, await MeshHost.StartAsync(options, Modules.ForServe()));
        }
        catch (InvalidOperationException wrongSetting)
        {
            throw new InvalidInputException("", wrongSetting.Message);
        }
    }

    private static Option<int> Port(string name, string description, int standard) => new(name)
    {
        Description = $"{description} 0 takes a free one.",
        HelpName = "N",
        DefaultValueFactory = _ => standard,
        CustomParser = result =>
        {
            var text = result.Tokens.Single().Value;
            if (!ushort.TryParse(text, out var port))
            {
                result.AddError($"{name} is \"{text}\"; it must be a whole number from 0 to {IPEndPoint.MaxPort}.");
            }

            return port;
        },
    };
}
