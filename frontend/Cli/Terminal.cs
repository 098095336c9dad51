using System.Text;
using Spectre.Console;

namespace EnergyMesh.Cli;

/// <summary>Where a command writes: results to <paramref name="Out"/>, and everything else to the other.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool OutIsScreen = false, bool ErrorIsScreen = false)
{
    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected);
    }

    /// <summary>Text from a file or a server, without the characters that a terminal would obey.</summary>
    public static string Plain(string text) => string.Concat(text.Select(letter => IsCommand(letter) ? ' ' : letter));

    /// <summary>One line for the person, not for the program that reads the results.</summary>
    public void Tell(string message) => Error.WriteLine(Plain(message));

    public IAnsiConsole StyledOut() => Styled(Out, OutIsScreen);

    public IAnsiConsole StyledError() => Styled(Error, ErrorIsScreen);

    // Control characters, and the marks that reverse the direction of what follows.
    private static bool IsCommand(char letter) =>
        char.IsControl(letter) || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static IAnsiConsole Styled(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });

        // A file has no right edge, and a sentence on one line can be searched for.
        if (!isScreen || console.Profile.Width <= 0)
        {
            console.Profile.Width = 10_000;
        }

        return console;
    }
}
