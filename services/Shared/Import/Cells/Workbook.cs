using System.IO.Compression;
using System.Text;
using EnergyMesh.Contracts;
using ExcelDataReader;

namespace EnergyMesh.Import;

/// <summary>Reads the sheets of an Excel file as text that can be read in only one way.</summary>
internal static class Workbook
{
    public static bool Recognises(ReadOnlySpan<byte> content) => IsZip(content) || content is [0xD0, 0xCF, 0x11, ..];

    /// <summary>Every sheet. If the options name one, the others are left empty.</summary>
    public static List<Sheet> Read(ReadOnlyMemory<byte> content, Reading reading)
    {
        TextEncodings.RegisterCodePages();
        using var stream = new MemoryStream(content.ToArray());
        try
        {
            if (IsZip(content.Span))
            {
                CheckArchive(stream);
            }

            using var reader = ExcelReaderFactory.CreateReader(stream);
            return ReadSheets(reader, reading);
        }
        catch (Exception error) when (error is not (InvalidInputException or OperationCanceledException))
        {
            // The library throws whatever its parsing happens to meet in a damaged file.
            throw Reading.Refusal("It is a workbook that is damaged or has a password. Save it again as xlsx or CSV.");
        }
    }

    private static bool IsZip(ReadOnlySpan<byte> content) => content.StartsWith("PK\u0003\u0004"u8);

    // An entry is never unpacked beyond the length that it declares, so the declared lengths bound the work.
    private static void CheckArchive(MemoryStream stream)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw Reading.Refusal("It is a zip archive, but no Excel workbook. Unpack it, or save it as xlsx.");
            }

            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes)
            {
                throw Reading.Refusal($"It unpacks to over {Limits.UnpackedBytes >> 20} MB, the limit for a workbook.");
            }
        }

        stream.Position = 0;
    }

    private static List<Sheet> ReadSheets(IExcelDataReader reader, Reading reading)
    {
        if (reader.ResultsCount > Limits.Sheets)
        {
            throw Reading.Refusal($"It has {reader.ResultsCount} sheets; the limit is {Limits.Sheets}.");
        }

        var (sheets, cellCount, wanted) = (new List<Sheet>(), 0L, reading.Options.Sheet.Trim());
        do
        {
            var sheet = new Sheet(reader.Name?.Trim() ?? "");
            sheets.Add(sheet);
            if (wanted.Length == 0 ? reader.VisibleState == "visible" : ColumnNames.AreSame(wanted, sheet.Name))
            {
                cellCount += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
                if (cellCount > Limits.Cells)
                {
                    throw Reading.Refusal($"It has over {Limits.Cells:N0} cells, which is the limit.");
                }

                ReadCells(reader, sheet, reading.Cancellation);
            }
        }
        while (reader.NextResult());
        return sheets;
    }

    private static void ReadCells(IExcelDataReader reader, Sheet sheet, CancellationToken cancellation)
    {
        // A small file can repeat one long shared text in every cell.
        const int longestCell = 200;
        var (buffer, byteCount) = (new byte[4 * longestCell], 0L);
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < reader.FieldCount; column++)
            {
                var value = reader.GetValue(column);
                var text = Text(ClockOf1904(value, reader, column) ?? value);
                var length = Encoding.UTF8.GetBytes(text.AsSpan(0, Math.Min(text.Length, longestCell)), buffer);
                sheet.Add(buffer.AsSpan(0, length));
                byteCount += length;
            }

            sheet.EndRow(sheet.RowCount + 1);
            if (byteCount > Limits.UnpackedBytes)
            {
                throw Reading.Refusal($"It holds over {Limits.UnpackedBytes >> 20} MB, the limit for a workbook.");
            }
        }
    }

    // A workbook that counts days from 1904 has its times of day on that year's first.
    private static TimeSpan? ClockOf1904(object? value, IExcelDataReader reader, int column) =>
        value is DateTime { Year: 1904, DayOfYear: 1 } time
        && reader.GetNumberFormatString(column) is { } format && !format.AsSpan().ContainsAny("dDyY")
            ? time.TimeOfDay
            : null;

    private static string Text(object? value) => value switch
    {
        double number => Number($"{number:R}"),
        DateTime time when time < new DateTime(1900, 1, 2) => Clock(time - new DateTime(1899, 12, 31)),
        DateTime time => Date(time.AddSeconds(0.5)),
        TimeSpan span => Clock(span),
        _ => $"{value}",
    };

    // A fourth decimal keeps 1.234 from looking like a thousand.
    private static string Number(string text) => text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;

    private static string Date(DateTime time) =>
        time.TimeOfDay.TotalSeconds < 1 ? $"{time:yyyy-MM-dd}" : $"{time:yyyy-MM-dd HH:mm:ss}";

    private static string Clock(TimeSpan span)
    {
        var seconds = (long)Math.Round(span.TotalSeconds < 0 ? span.TotalSeconds + 86_400 : span.TotalSeconds);
        return $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}";
    }
}
