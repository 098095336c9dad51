using System.CommandLine;
using System.CommandLine.Parsing;

namespace EnergyMesh.Cli.Running;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var studies = new Argument<string[]>("STUDY.json")
        {
            Description = "The study files, solved one after another.",
            Arity = ArgumentArity.OneOrMore,
            Validators = { RefuseUnknownOptions },
        };
        var json = new Option<bool>("--json") { Description = "Print one line of JSON for each study." };
        var folder = new FolderOption("--out") { Description = "Write each result's tables there, as CSV." };
        var server = new Option<Uri>("--server")
        {
            Description = "Solve and keep the runs on the server with this gRPC address.",
            HelpName = "URL",
            CustomParser = ParseAddress,
        };
        var command = new Command("run", "Solve studies.") { studies, json, folder, server };
        command.SetAction(async (parsed, cancellation) =>
        {
            await using IStudySolver solver =
                parsed.GetValue(server) is { } address ? new ServerSolver(address) : new LocalSolver(terminal);
            var csv = parsed.GetValue(folder) is { } path ? new CsvFolder(path, terminal) : null;
            var batch = new Batch(solver, csv, terminal, parsed.GetValue(json));
            return await batch.RunAsync(parsed.GetRequiredValue(studies), cancellation);
        });
        return command;
    }

    // The parser takes a misspelt option for one more file.
    private static void RefuseUnknownOptions(ArgumentResult result)
    {
        foreach (var token in result.Tokens.Where(token => token.Value.StartsWith('-')))
        {
            result.AddError($"{token.Value} is not an option of run. For a file of that name, write ./{token.Value}");
        }
    }

    private static Uri? ParseAddress(ArgumentResult result)
    {
        var text = result.Tokens.Single().Value;
        if (Uri.TryCreate(text, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https", PathAndQuery: "/" })
        {
            return address;
        }

        result.AddError($"--server is \"{text}\"; it must be a gRPC address, such as http://127.0.0.1:5081");
        return null;
    }
}
