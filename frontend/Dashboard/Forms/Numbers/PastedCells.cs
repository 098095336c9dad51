using System.Text.RegularExpressions;
using EnergyMesh.Contracts;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Splits a typed list, or one row or column of a spreadsheet, into its cells. None is dropped.</summary>
internal static partial class PastedCells
{
    /// <summary>The browser cuts a paste off at this length, so text that reaches it may be incomplete.</summary>
    public const int MaxLength = 200_000;

    /// <exception cref="InvalidInputException">The browser may have cut the text off.</exception>
    public static string Whole(string text) => text.Length < MaxLength
        ? text
        : throw Refuse($"is too long to paste; load {MaxLength:N0} characters or more from a file.");

    /// <exception cref="InvalidInputException">The text is a table, has a gap, or splits in two ways.</exception>
    public static string[] Split(string text)
    {
        var list = text.ReplaceLineEndings("\n").Trim().TrimEnd(',', ';');
        var rows = list.Split('\n');
        if (rows.SkipLast(1).Any(IsRowOfTable))
        {
            throw Refuse("has several rows and several columns; paste one column or one row.");
        }

        var cells = Separator().Split(list).Select(cell => cell.Trim()).ToArray();
        if (Array.IndexOf(cells, "") is >= 0 and var gap)
        {
            throw Refuse($"has no value {gap + 1}; fill the gap.");
        }

        return cells is [var only] ? SplitAtSpaces(only) : cells;
    }

    // A table's rows end with a cell. A list that was merely wrapped has a separator before each line break.
    private static bool IsRowOfTable(string row) =>
        row.Trim() is [.., not (',' or ';')] line && Separator().IsMatch(line);

    // "1 2 3" is a list and "600 000" is a number, since no value is written "000". "100 200" could be either.
    private static string[] SplitAtSpaces(string cell)
    {
        var words = cell.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 1 || (Notation.Point.Read(cell) ?? Notation.Comma.Read(cell)) is null)
        {
            return words;
        }

        return words.Skip(1).Any(word => word[0] == '0')
            ? [cell]
            : throw Refuse(
                $"is \"{Violations.Excerpt(cell)}\", which could be one value or {words.Length}. "
                    + "Remove the spaces, or put semicolons between values.");
    }

    private static InvalidInputException Refuse(string cause) => new("", cause);

    // A comma separates values only before white space. Between digits it belongs to a number.
    [GeneratedRegex(@"[;,] *\n|[;\t\n]|, ")]
    private static partial Regex Separator();
}
