using System.CommandLine;
using EnergyMesh.Studies;

namespace EnergyMesh.Cli;

internal static class ExampleCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME")
        {
            Description = "The example to print.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("example", "List the examples, or print one to start a study from.") { name };
        command.SetAction(parsed =>
            terminal.Out.Write(parsed.GetValue(name) is { } wanted ? Example.Named(wanted).Text : List()));
        return command;
    }

    private static string List()
    {
        var width = Example.All.Max(example => example.Name.Length);
        return string.Concat(Example.All.Select(example =>
            $"{example.Name.PadRight(width)}  {example.ToStudy().Name}{Environment.NewLine}"));
    }
}
