using System.CommandLine;
using EnergyMesh.Contracts;
using EnergyMesh.Import;
using EnergyMesh.Studies;

namespace EnergyMesh.Cli.Inspecting;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A table: CSV, TSV or Excel." };
        var json = new Option<bool>("--json") { Description = "Print one line of JSON." };
        var command = new Command("inspect", "Show how a table is read, and what its columns hold.") { file, json };
        var flags = new TableFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (path, asJson) = (parsed.GetRequiredValue(file), parsed.GetValue(json));
            try
            {
                var content = await InputFile.ReadAsync(path, cancellation);
                var options = flags.Read(parsed);
                var table = TableFile.Read(content, options, Place.CommandLine, null, cancellation).Inspect();
                if (asJson)
                {
                    terminal.Out.WriteLine(MessageJson.Format(table));
                }
                else
                {
                    new InspectionView(terminal.StyledOut()).Show(path, table);
                }

                return ExitCode.Success;
            }
            catch (Exception error)
            {
                return Failure.Of(error).Report(terminal, path, asJson);
            }
        });
        return command;
    }
}
