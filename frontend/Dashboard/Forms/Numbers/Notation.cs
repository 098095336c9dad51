using System.Text.RegularExpressions;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>One way to write numbers: a decimal mark, with the other mark or a space between thousands.</summary>
internal sealed class Notation
{
    private readonly Regex shape;

    private Notation(char decimalMark, char groupMark) => shape = new Regex(
        $@"^(?<sign>[-+\u2212])?(?=[{decimalMark}]?[0-9])"
            + $@"(?<whole>[0-9]*|[1-9][0-9]{{0,2}}(?:[{groupMark}'\u2019\p{{Zs}}][0-9]{{3}})+)"
            + $@"(?:[{decimalMark}](?<fraction>[0-9]*))?(?<exponent>[eE][-+]?[0-9]+)?\z");

    public static Notation Point { get; } = new('.', ',');

    public static Notation Comma { get; } = new(',', '.');

    /// <summary>The finite number that the text is in this notation, or null.</summary>
    public double? Read(string text)
    {
        if (shape.Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var sign = parts["sign"].Value is "" or "+" ? "" : "-";
        var whole = string.Concat(parts["whole"].Value.Where(char.IsAsciiDigit));
        var number = double.Parse($"{sign}0{whole}.{parts["fraction"]}0{parts["exponent"]}");
        return double.IsFinite(number) ? number : null;
    }
}
