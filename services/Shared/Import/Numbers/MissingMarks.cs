using System.Text;

namespace EnergyMesh.Import;

/// <summary>The words and numbers that stand for "no value".</summary>
internal sealed class MissingMarks(IReadOnlyList<string> given)
{
    private static readonly HashSet<string> Usual = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "-", "--", "---", "–", "—", ".", "..", "...", ":", "?", "NaN", "-NaN", "NA", "<NA>", "N/A", "N.A.", "n/e",
        "n/v", "n.v.", "n/d", "ND", "k.A.", "null", "none", "nil", "missing", "#N/A", "#NV", "#VALUE!", "#DIV/0!",
    };

    private readonly HashSet<string> words = new(given.Select(mark => mark.Trim()), StringComparer.OrdinalIgnoreCase);

    private readonly bool areGiven = given.Count > 0;

    private readonly double[] numbers = given.Count == 0
        ? [-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999]
        : [.. given.Select(mark => NumberSyntax.Parse(Encoding.UTF8.GetBytes(mark.Trim()), '.')).OfType<double>()];

    public static bool IsUsual(ReadOnlySpan<byte> cell) => IsIn(Usual, cell);

    public bool Contains(ReadOnlySpan<byte> cell) => IsUsual(cell) || IsIn(words, cell);

    public bool Contains(double number) => (number < 0 || areGiven) && numbers.AsSpan().Contains(number);

    private static bool IsIn(HashSet<string> marks, ReadOnlySpan<byte> cell)
    {
        Span<char> text = stackalloc char[64];
        return Encoding.UTF8.TryGetChars(cell, text, out var length)
            && marks.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text[..length]);
    }
}
