using System.Globalization;
using System.Runtime.CompilerServices;

namespace EnergyMesh.Import;

/// <summary>
/// Numbers with either decimal mark, and with thousands grouped by the other, a space or an apostrophe.
/// </summary>
internal static class NumberSyntax
{
    private const int LongestNumber = 80;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The finite number in a cell, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double? Parse(ReadOnlySpan<byte> cell, char mark) => Short(cell, mark) ?? Signed(cell, mark);

    private static double? Signed(ReadOnlySpan<byte> cell, char mark)
    {
        var (sign, signLength) = cell switch
        {
            [(byte)'-', ..] => (-1, 1),
            [(byte)'+', ..] => (1, 1),
            [0xE2, 0x88, 0x92, ..] or [0xE2, 0x80, 0x93, ..] => (-1, 3), // a minus sign or an en dash
            _ => (1, 0),
        };
        var digits = cell[signLength..];
        return sign * (Short(digits, mark) ?? Long(digits, mark) ?? InAccounts(digits, mark, isSigned: signLength > 0));
    }

    /// <summary>
    /// As a spreadsheet's money formats write it: with a currency sign, or as (5) or 5- for minus five.
    /// </summary>
    private static double? InAccounts(ReadOnlySpan<byte> text, char mark, bool isSigned)
    {
        var bare = text switch
        {
            _ when text.Length > LongestNumber => [],
            [(byte)'$', .. var rest] => rest,
            [.. var rest, (byte)'$'] => rest,
            [0xC2, 0xA3, .. var rest] => rest, // the pound
            [0xE2, 0x82, 0xAC, .. var rest] => rest, // the euro
            [.. var rest, 0xC2, 0xA0, 0xE2, 0x82, 0xAC] => rest,
            [.. var rest, 0xE2, 0x82, 0xAC] => rest,
            [(byte)'(', .. var rest, (byte)')'] => rest,
            [.. var rest, (byte)'-'] => rest,
            _ => [],
        };
        var negates = text is [(byte)'(', .., (byte)')'] or [not ((byte)'$' or 0xC2 or 0xE2), .., (byte)'-'];
        return !bare.IsEmpty && !(isSigned && negates) && Parse(bare.Trim((byte)' '), mark) is { } value
            && (value >= 0 || !(isSigned || negates))
                ? (negates ? -value : value)
                : null;
    }

    /// <summary>Up to 15 digits and a power of ten are both exact, so their quotient is correctly rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double? Short(ReadOnlySpan<byte> text, char mark)
    {
        if (text.Length > 15)
        {
            return null;
        }

        var (mantissa, markAt) = (0L, -1);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit((char)text[i]))
            {
                mantissa = (10 * mantissa) + (text[i] - '0');
            }
            else if (text[i] == mark && markAt < 0)
            {
                markAt = i;
            }
            else
            {
                return null;
            }
        }

        return text.Length == (markAt < 0 ? 0 : 1)
            ? null
            : mantissa / PowersOfTen[markAt < 0 ? 0 : text.Length - 1 - markAt];
    }

    private static double? Long(ReadOnlySpan<byte> text, char mark)
    {
        if (text.Length is 0 or > LongestNumber)
        {
            return null;
        }

        Span<byte> plain = stackalloc byte[LongestNumber];
        var length = LeadingDigits(text);
        var mayGroup = length is > 0 and <= 3 && text[0] != '0';
        text[..length].CopyTo(plain);
        text = text[length..];
        while (mayGroup && GroupMarkLength(text, mark) is > 0 and var skip && LeadingDigits(text[skip..]) == 3)
        {
            text.Slice(skip, 3).CopyTo(plain[length..]);
            length += 3;
            text = text[(skip + 3)..];
        }

        if (mark == ',' && text.Contains((byte)'.'))
        {
            return null;
        }

        text.Replace(plain[length..], (byte)mark, (byte)'.');
        const NumberStyles styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..(length + text.Length)], styles, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
                ? value
                : null;
    }

    private static int LeadingDigits(ReadOnlySpan<byte> text) =>
        text.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var end ? end : text.Length;

    private static int GroupMarkLength(ReadOnlySpan<byte> text, char mark) => text switch
    {
        [(byte)'.' or (byte)',', ..] => text[0] == mark ? 0 : 1,
        [(byte)' ' or (byte)'\'', ..] => 1,
        [0xC2, 0xA0, ..] => 2, // a no-break space
        [0xE2, 0x80, 0xAF or 0x89 or 0x99, ..] => 3, // a narrow or thin space, or a curly apostrophe
        _ => 0,
    };
}
