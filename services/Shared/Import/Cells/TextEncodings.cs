using System.Text;
using System.Text.Unicode;

namespace EnergyMesh.Import;

/// <summary>Finds the encoding of a text file, and undoes it.</summary>
public static class TextEncodings
{
    static TextEncodings() => RegisterCodePages();

    /// <summary>UTF-16 or UTF-32 as UTF-8. Anything else comes back as it is.</summary>
    /// <exception cref="Contracts.InvalidInputException">It begins as wide text, but is none.</exception>
    public static ReadOnlyMemory<byte> Narrow(ReadOnlyMemory<byte> content) =>
        WideEncoding(content.Span) is { } wide ? Transcode(content, wide) : content;

    internal static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>
    /// Text that is not Unicode is in a legacy code page. The wrong one can spoil a name, but all have the same digits.
    /// </summary>
    internal static (ReadOnlyMemory<byte> Utf8, string Name) Decode(ReadOnlyMemory<byte> content, Reading reading)
    {
        var legacy = Legacy(reading);
        var encoding = WideEncoding(content.Span) ?? (Utf8.IsValid(content.Span) ? Encoding.UTF8 : legacy);
        var text = encoding == Encoding.UTF8 ? content : Transcode(content, encoding);
        return text.Span.Contains((byte)0)
            ? throw Reading.Refusal("It is not text, and not an Excel workbook. Save it as CSV or xlsx.")
            : (text.Span.StartsWith(Encoding.UTF8.Preamble) ? text[3..] : text, encoding.WebName);
    }

    private static Encoding Legacy(Reading reading)
    {
        var name = reading.Options.Encoding;
        try
        {
            return Encoding.GetEncoding(name.Length == 0 ? "windows-1252" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw reading.BadOption("encoding", name, "the name of a code page, such as windows-1250");
        }
    }

    private static byte[] Transcode(ReadOnlyMemory<byte> content, Encoding encoding)
    {
        try
        {
            return Encoding.UTF8.GetBytes(encoding.GetString(content.Span));
        }
        catch (DecoderFallbackException)
        {
            throw Reading.Refusal("The file is not text, or is cut short. Save it as UTF-8.");
        }
    }

    // Without a byte-order mark, the zero bytes of a first ASCII character tell the encoding (RFC 4627).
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
