using System.Runtime.CompilerServices;
using System.Text;

namespace EnergyMesh.Import;

/// <summary>Takes numbers, words and marks from the front of a cell.</summary>
internal ref struct Scanner(ReadOnlySpan<byte> text)
{
    private ReadOnlySpan<byte> rest = text;

    public readonly ReadOnlySpan<byte> Rest => rest;

    /// <summary>The next byte, or zero at the end.</summary>
    public readonly char Next => rest.IsEmpty ? '\0' : (char)rest[0];

    public readonly bool AtWord => char.IsAsciiLetter(Next);

    /// <returns>How many digits the number has. Beyond 18 its value is meaningless.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Digits(out long number)
    {
        var text = rest;
        var (count, value) = (0, 0L);
        for (; count < text.Length && char.IsAsciiDigit((char)text[count]); count++)
        {
            value = (10 * value) + (text[count] - '0');
        }

        number = value;
        rest = text[count..];
        return count;
    }

    /// <summary>The letters that come next, in lower case.</summary>
    public string Word()
    {
        var length = 0;
        while (length < rest.Length && IsLetter(rest[length]))
        {
            length++;
        }

        var word = Encoding.UTF8.GetString(rest[..length]).ToLowerInvariant();
        rest = rest[length..];
        return word;

        // In UTF-8 the accented letters of Latin-1 are 0xC3 and one byte more.
        static bool IsLetter(byte part) => char.IsAsciiLetter((char)part) || part is 0xC3 or (>= 0x80 and < 0xC0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(char mark)
    {
        var found = Next == mark;
        rest = found ? rest[1..] : rest;
        return found;
    }

    public bool Take(ReadOnlySpan<byte> phrase)
    {
        var found = rest.Length >= phrase.Length && Ascii.EqualsIgnoreCase(rest[..phrase.Length], phrase);
        found |= rest.StartsWith(phrase);
        rest = found ? rest[phrase.Length..] : rest;
        return found;
    }

    /// <returns>Whether any of the marks came next.</returns>
    public bool Skip(ReadOnlySpan<byte> marks)
    {
        var before = rest.Length;
        while (!rest.IsEmpty && marks.Contains(rest[0]))
        {
            rest = rest[1..];
        }

        return rest.Length < before;
    }
}
