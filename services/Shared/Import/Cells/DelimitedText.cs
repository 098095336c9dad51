using CsvHelper;

namespace EnergyMesh.Import;

/// <summary>Splits UTF-8 text into cells.</summary>
internal static class DelimitedText
{
    public static Sheet Split(ReadOnlyMemory<byte> text, char separator, CancellationToken cancellation)
    {
        using var reader = CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = separator != ' ',
            TrackLineNumbers = true,
            OnMalformedRecord = RefuseOpenQuote,
        });
        var sheet = new Sheet();
        var (lineCount, separatorCount) = (text.Span.Count((byte)'\n') + 1, text.Span.Count((byte)separator));
        sheet.Reserve(text.Length - separatorCount, separatorCount + lineCount, lineCount);
        try
        {
            while (reader.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                for (var field = 0; field < reader.FieldCount; field++)
                {
                    var cell = reader.GetSpan(field);
                    if (separator != ' ' || !cell.IsEmpty)
                    {
                        sheet.Add(cell);
                    }
                }

                sheet.EndRow((int)reader.LineNumber);
            }
        }
        catch (CsvFormatException)
        {
            throw Reading.Refusal($"Row {sheet.RowCount + 1} is too long, or has a quotation mark that never closes.");
        }

        return sheet;
    }

    // A stray mark within a line, as in a title, harms nothing. One that stays open swallows the rows under it.
    private static void RefuseOpenQuote(CsvMalformedRecord record)
    {
        if (record.Reason == CsvMalformedReason.UnterminatedQuote || record.RawRecord.AsSpan().ContainsAny('\r', '\n'))
        {
            throw Reading.Refusal($"Row {record.LineNumber} has a quotation mark that is out of place.");
        }
    }
}
