using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Google.Protobuf;

namespace EnergyMesh.Contracts;

/// <summary>
/// The JSON form of messages, as people edit it. Beyond proto3 JSON it takes comments, trailing commas, a bare NaN
/// or Infinity, and one number for a whole series. Every error names its field.
/// </summary>
public static partial class MessageJson
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private static readonly JsonFormatter WithZeros = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    /// <exception cref="InvalidInputException">The text is not JSON, or does not fit the message.</exception>
    public static T Parse<T>(string json)
        where T : IMessage, new()
    {
        var message = new T();
        Merge(message, Encoding.UTF8.GetBytes(json));
        return message;
    }

    /// <summary>Fills an empty message from UTF-8 text.</summary>
    /// <exception cref="InvalidInputException">The text is not JSON, or does not fit the message.</exception>
    public static void Merge(IMessage message, ReadOnlyMemory<byte> utf8)
    {
        using var document = Document(utf8);
        var pending = MessageReader.Read(document.RootElement, message, new EarlierResults(open: null));
        pending.RefuseColumns();
        pending.RepeatConstants();
    }

    /// <summary>Fills an empty message from UTF-8 text that may name columns of tables and earlier results.</summary>
    /// <param name="message">The message.</param>
    /// <param name="utf8">The text.</param>
    /// <param name="readColumns">Gives the values of each column, once the message has all its other fields.</param>
    /// <param name="readResult">Gives the UTF-8 text of the result file at a path.</param>
    /// <exception cref="InvalidInputException">The text does not fit the message, or a column is refused.</exception>
    public static async Task MergeAsync(
        IMessage message,
        ReadOnlyMemory<byte> utf8,
        Func<IReadOnlyList<ColumnReference>, Task<IReadOnlyList<double[]>>> readColumns,
        Func<string, Task<ReadOnlyMemory<byte>>> readResult)
    {
        using var document = Document(utf8);
        var results = new EarlierResults(async file =>
        {
            using var result = Document(await readResult(file));
            return result.RootElement.Clone();
        });
        await results.OpenAllAsync(document.RootElement);
        var pending = MessageReader.Read(document.RootElement, message, results);
        await pending.ReadColumnsAsync(readColumns);
        pending.RepeatConstants();
    }

    /// <summary>One line, with zero values included.</summary>
    public static string Format(IMessage message) => WithZeros.Format(message);

    private static JsonDocument Document(ReadOnlyMemory<byte> utf8)
    {
        utf8 = utf8.Span.StartsWith(Encoding.UTF8.Preamble) ? utf8[3..] : utf8;
        if (utf8.Span.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new InvalidInputException("", "The text is empty; it must be a JSON object.");
        }

        if (!Utf8.IsValid(utf8.Span))
        {
            throw new InvalidInputException("", "The text is not UTF-8. Save it as UTF-8.");
        }

        try
        {
            return JsonDocument.Parse(QuoteSpecialNumbers(utf8), Lenient);
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            var shown = cause.Length > 200 ? Violations.Excerpt(cause) : cause.ReplaceLineEndings(" ");
            throw new InvalidInputException(
                "",
                $"The JSON is broken at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: {shown}");
        }
    }

    // Python writes these without quotes. Read as numbers, they reach the check that can name their field.
    private static ReadOnlyMemory<byte> QuoteSpecialNumbers(ReadOnlyMemory<byte> utf8)
    {
        if (utf8.Span.IndexOf("NaN"u8) < 0 && utf8.Span.IndexOf("Infinity"u8) < 0)
        {
            return utf8;
        }

        var quoted = StringCommentOrSpecialNumber().Replace(
            Encoding.UTF8.GetString(utf8.Span), match => match.Value[0] is '"' or '/' ? match.Value : $"\"{match}\"");
        return Encoding.UTF8.GetBytes(quoted);
    }

    [GeneratedRegex("""(?s)"(?>[^"\\]+|\\.)*"?|//[^\r\n]*|/\*.*?(?:\*/|\z)|-?Infinity|NaN""")]
    private static partial Regex StringCommentOrSpecialNumber();
}
