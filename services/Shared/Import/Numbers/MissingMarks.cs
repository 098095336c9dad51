using System.Text;

namespace EnergyMesh.Import;

/// <summary>The words and numbers that stand for "no value".</summary>
internal sealed class MissingMarks
{
    private static readonly HashSet<string> Usual = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "-", "--", "---", "–", "—", ".", "..", "...", ":", "?", "NaN", "-NaN", "NA", "<NA>", "N/A", "N.A.", "n/e",
        "n/v", "n.v.", "n/d", "ND", "k.A.", "null", "none", "nil", "missing", "#N/A", "#NV", "#VALUE!", "#DIV/0!",
    };

    private static readonly double[] UsualNumbers = [-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999];

    private readonly HashSet<string> words;
    private readonly double[] numbers;
    private readonly double greatestNumber;

    /// <param name="reading">Has the user's marks, which replace all other numbers, and the publisher's.</param>
    /// <param name="remarks">May declare a number.</param>
    /// <param name="looksForCodes">Whether the rows are a series, in which a far number stands out.</param>
    public MissingMarks(Reading reading, Remarks remarks, bool looksForCodes)
    {
        var given = reading.Options.MissingMarks;
        AreGiven = given.Count > 0;
        LooksForCodes = looksForCodes && !AreGiven;
        words = new(given.Concat(reading.Publisher.MissingMarks).Select(mark => mark.Trim()), Usual.Comparer);
        numbers = AreGiven
            ? [.. Numbers(given)]
            : [.. UsualNumbers, .. Numbers(reading.Publisher.MissingMarks), .. Numbers(remarks.MissingMarks)];
        words.RemoveWhere(word => !given.Contains(word) && Numbers([word]).Any());
        greatestNumber = numbers.DefaultIfEmpty(double.NegativeInfinity).Max();

        static IEnumerable<double> Numbers(IEnumerable<string> marks) =>
            marks.Select(mark => NumberSyntax.Parse(Encoding.UTF8.GetBytes(mark.Trim()), '.')).OfType<double>();
    }

    public bool AreGiven { get; }

    public bool LooksForCodes { get; }

    public static bool IsUsual(ReadOnlySpan<byte> cell) => IsIn(Usual, cell);

    public bool Contains(ReadOnlySpan<byte> cell) => IsUsual(cell) || IsIn(words, cell);

    public bool Contains(double number) => number <= greatestNumber && numbers.AsSpan().Contains(number);

    private static bool IsIn(HashSet<string> marks, ReadOnlySpan<byte> cell)
    {
        Span<char> text = stackalloc char[64];
        return Encoding.UTF8.TryGetChars(cell, text, out var length)
            && marks.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text[..length]);
    }
}
