using System.Text;
using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>Finds what parts the cells: the character that leaves most of the text as numbers and times.</summary>
internal static partial class Separators
{
    private const int SampleBytes = 1 << 16;
    private const int SampleLines = 100;

    public static char Find(ReadOnlySpan<byte> text, Reading reading)
    {
        var given = reading.Options.Separator;
        return given.ToLowerInvariant() switch
        {
            "" => Guess(text),
            "tab" or "\\t" or "\t" => '\t',
            "space" => ' ',
            [>= ' ' and <= '~' and not '"' and var only] when !char.IsLetterOrDigit(only) => only,
            _ => throw reading.BadOption("separator", given, "one punctuation mark, \"tab\" or \"space\""),
        };
    }

    public static string Name(char separator) => separator switch
    {
        '\t' => "tab",
        ' ' => "space",
        _ => $"{separator}",
    };

    private static char Guess(ReadOnlySpan<byte> text)
    {
        var sample = Encoding.UTF8.GetString(text[..Math.Min(text.Length, SampleBytes)]);
        var lines = Quoted().Replace(sample, Unquote).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        lines = text.Length > SampleBytes && lines.Length > 1 ? lines[..^1] : lines;

        // "1,5" is one value or two. The header tells which; failing that the order here does.
        var best = ";\t,|".MaxBy(separator => (Coverage(lines, separator), Agreement(lines, separator)));

        // The dates in a title are parted by spaces too, but they are in few lines.
        var areSpaced = Coverage(lines, ' ') > 1.5 * Coverage(lines, best)
            && LinesWithValues(' ') >= LinesWithValues(best);
        return areSpaced ? ' ' : best;

        int LinesWithValues(char separator) =>
            lines.TakeLast(SampleLines).Count(line => line.Contains(separator) && line.Split(separator).Any(IsValue));
    }

    /// <summary>A quoted cell as one that no separator splits, and that is a value only if it was one.</summary>
    private static string Unquote(Match cell) => IsValue(cell.Value[1..^1]) ? "0" : "x";

    private static int Coverage(string[] lines, char separator) => lines
        .TakeLast(SampleLines)
        .Where(line => separator == ' ' || !SpacedDate().IsMatch(line))
        .SelectMany(line => line.Split(separator))
        .Where(cell => IsValue(cell) || (cell.Length == 0 && separator != ' '))
        .Sum(cell => cell.Length + 1);

    /// <summary>Whether some line of names has the separator, and so has the line under it.</summary>
    private static bool Agreement(string[] lines, char separator) => lines.Zip(lines.Skip(1)).Any(pair =>
        pair.First.Any(char.IsLetter) && pair.First.Contains(separator) && pair.Second.Contains(separator));

    private static bool IsValue(string cell) =>
        CellKinds.Of(Encoding.UTF8.GetBytes(cell.Trim())) is CellKind.Number or CellKind.Date or CellKind.Clock;

    // A whole line such as "2024-03-31 12" or "2024 3 31" is several cells, although it could be one time.
    [GeneratedRegex(@"^(\d+[-/. ]){2}\d+( \d\d)?$(?<= .*)")]
    private static partial Regex SpacedDate();

    [GeneratedRegex("\"[^\"\r\n]*\"")]
    private static partial Regex Quoted();
}
