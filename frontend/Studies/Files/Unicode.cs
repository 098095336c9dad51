using System.Text;
using EnergyMesh.Contracts;

namespace EnergyMesh.Studies;

/// <summary>Undoes the wide encodings that Notepad and PowerShell save in.</summary>
internal static class Unicode
{
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> content)
    {
        if (WideEncoding(content.Span) is not { } encoding)
        {
            return content;
        }

        try
        {
            return Encoding.UTF8.GetBytes(encoding.GetString(content.Span));
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidInputException("", "The file is not text, or is cut short. Save it as UTF-8.");
        }
    }

    // JSON starts with an ASCII character, so without a byte-order mark its zero bytes tell the encoding (RFC 4627).
    private static Encoding? WideEncoding(ReadOnlySpan<byte> content) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Utf32(bigEndian: false),
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => Utf32(bigEndian: true),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Utf16(bigEndian: false),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Utf16(bigEndian: true),
        _ => null,
    };

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, true, throwOnInvalidBytes: true);

    private static UTF32Encoding Utf32(bool bigEndian) => new(bigEndian, true, throwOnInvalidCharacters: true);
}
