using System.CommandLine;
using System.Net;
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
            Description = "Where runs and control sessions are kept.",
            DefaultValueFactory = _ => new MeshOptions().DataDir,
        };
        var command = new Command("serve", "Start all services and the dashboard, for this machine only.")
        {
            httpPort,
            grpcPort,
            dataDir,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var options = new MeshOptions
            {
                HttpPort = parsed.GetValue(httpPort),
                GrpcPort = parsed.GetValue(grpcPort),
                DataDir = Path.GetFullPath(parsed.GetRequiredValue(dataDir)),
            };
            return ServeAsync(options, terminal, cancellation);
        });
        return command;
    }

    private static async Task ServeAsync(MeshOptions options, Terminal terminal, CancellationToken cancellation)
    {
        await using var host = await MeshHost.StartAsync(options, Modules.ForServe());
        await terminal.Out.WriteLineAsync($"""
            Dashboard  {host.HttpAddress}
            gRPC       {host.GrpcAddress}
            Data       {Terminal.Plain(options.DataDir)}
            Press Ctrl+C to stop.
            """);
        await host.WaitForShutdownAsync(cancellation);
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
