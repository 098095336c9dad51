using System.CommandLine;
using System.CommandLine.Invocation;
using EnergyMesh.Cli.Inspecting;
using EnergyMesh.Cli.Running;

namespace EnergyMesh.Cli;

/// <summary>Parses and runs a command line. Whatever goes wrong ends as one line and an exit code.</summary>
internal static class Commands
{
    /// <summary>How long a command has to end after Ctrl+C or SIGTERM.</summary>
    public static TimeSpan Grace { get; } = TimeSpan.FromSeconds(10);

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var serve = ServeCommand.Create(terminal);
        var root = new RootCommand("Energy planning under uncertainty.")
        {
            serve,
            RunCommand.Create(terminal),
            InspectCommand.Create(terminal),
            ExampleCommand.Create(terminal),
        };
        try
        {
            // A file name may begin with @, so response files are off.
            var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Action is ParseErrorAction)
            {
                return RefuseUsage(parsed, terminal);
            }

            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,

                // A server takes the signals itself, and its drain may be far longer.
                ProcessTerminationTimeout = parsed.CommandResult.Command == serve ? null : Grace,
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (Exception error)
        {
            var failure = Failure.Of(error);
            terminal.Tell($"energymesh: {failure.Message}");
            return failure.Exit;
        }
    }

    private static int RefuseUsage(ParseResult parsed, Terminal terminal)
    {
        foreach (var error in parsed.Errors)
        {
            terminal.Tell($"energymesh: {error.Message}");
        }

        var command = parsed.CommandResult.Command;
        terminal.Tell($"See: energymesh {(command is RootCommand ? "" : $"{command.Name} ")}--help");
        return ExitCode.BadInput;
    }
}
