using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>Picks the rows of values under a header.</summary>
internal static partial class BodyRows
{
    /// <returns>The rows, and the captions among them that hold only a date.</returns>
    public static (Body Body, List<(int Row, string Date)> Captions) Of(Sheet sheet, Header header, Reading reading)
    {
        var rows = new List<int>(sheet.RowCount);
        for (var row = header.FirstValues; row < sheet.RowCount; row++)
        {
            var isComment = sheet[row, 0] is [(byte)'#', ..] && !MissingMarks.IsUsual(sheet[row, 0])
                && (sheet.UsedWidth(row) == 1 || (header.DateColumn is { } at && !sheet.BeginsWithDigit(row, at)));
            if (header.Row is { } names && sheet.AreEqual(row, names))
            {
                row = SkipRepeatedHeader(sheet, header, row, rows, reading);
            }
            else if (!sheet.IsBlank(row) && !isComment)
            {
                rows.Add(row);
            }
        }

        var captions = TakeCaptions(sheet, rows, reading);
        DropNotes(sheet, header, rows, reading);
        if (rows.Count == 0)
        {
            throw Reading.Refusal("It has no rows of values under its column names.");
        }

        var width = header.Row is { } named ? sheet.Width(named) : sheet.Width(rows[0]);
        var wide = rows.FindIndex(row => sheet.Width(row) > width && sheet.UsedWidth(row) > width);
        if (wide >= 0)
        {
            throw Reading.Refusal(
                $"Row {sheet.LineOf(rows[wide])} has {sheet.UsedWidth(rows[wide])} cells, but the header names "
                    + $"{Reading.Count(width, "column")}. {reading.Ask("separator")}, "
                    + $"{reading.Place.Spell("headerRow")} or {reading.Place.Spell("header")} if the table was "
                    + $"misread. {reading.AskToSkip(sheet.LineOf(rows[wide]))}.");
        }

        string[] padded = [.. header.Names, .. Enumerable.Repeat("", width - header.Names.Length)];
        return (new Body(sheet, padded, [.. rows]) { Aliases = header.Aliases }, captions);
    }

    /// <summary>A row that lacks a cell may have its other values under the wrong names.</summary>
    public static void RequireFullRows(Body body, IReadOnlyList<int> timeColumns, Reading reading)
    {
        var named = Enumerable.Range(0, body.Names.Count).LastOrDefault(body.IsNamed, body.Names.Count - 1) + 1;
        var usual = Math.Min(named, Header.Commonest(body.Sample().Select(body.Width)));
        var timesEnd = timeColumns.DefaultIfEmpty(-1).Max() + 1;
        for (var row = 0; row < body.RowCount; row++)
        {
            if (body.Width(row) < usual && body.UsedWidth(row) > timesEnd)
            {
                throw Reading.Refusal(
                    $"Row {body.LineOf(row)} has {Reading.Count(body.Width(row), "cell")}, "
                        + $"but the others have {usual}. {reading.AskToSkip(body.LineOf(row))}.");
            }
        }
    }

    /// <summary>Without times or another column to tell, a blank row may be a period that has no value.</summary>
    public static void RequireNoHiddenPeriod(Sheet sheet, Body body, Reading reading)
    {
        var (first, last) = (body.LineOf(0), body.LineOf(body.RowCount - 1));
        var hasLabels = body.Names.Count > 1 && body.Sample().All(row => !body[row, 0].ContainsAny(".,"u8));
        for (var row = 0; row < sheet.RowCount && !hasLabels; row++)
        {
            var line = sheet.LineOf(row);
            if (line > first && line < last && sheet.IsBlank(row) && Math.Max(1, sheet.Width(row)) >= body.Names.Count)
            {
                throw Reading.Refusal(
                    $"Row {line} is blank, and no times say if it is a period. Write NaN if it is. "
                        + $"{reading.AskToSkip(line)}.");
            }
        }
    }

    /// <summary>Leaves out the titles above a header that comes again, and the rest of that header.</summary>
    /// <returns>Its last row.</returns>
    private static int SkipRepeatedHeader(Sheet sheet, Header header, int row, List<int> rows, Reading reading)
    {
        while (header.DateColumn is not null && rows.Count > 0
            && CellKinds.OfRow(sheet, rows[^1]).All(kind => kind is CellKind.Text or CellKind.Empty))
        {
            reading.Note("Left out the titles above a header that comes again.");
            rows.RemoveAt(rows.Count - 1);
        }

        var next = header.Row!.Value + 1;
        while (next < header.FirstValues && row + 1 < sheet.RowCount && sheet.AreEqual(row + 1, next++))
        {
            row++;
        }

        return row;
    }

    private static List<(int Row, string Date)> TakeCaptions(Sheet sheet, List<int> rows, Reading reading)
    {
        var captions = new List<(int Row, string Date)>();
        for (var i = 0; i + 1 < rows.Count; i++)
        {
            if (Captions.DateOf(sheet, rows[i]) is { } date && Captions.Heads(date, sheet, rows[i + 1]))
            {
                captions.Add((rows[i], date));
            }
        }

        if (captions.Count > 0)
        {
            var taken = captions.Select(caption => caption.Row).ToHashSet();
            rows.RemoveAll(taken.Contains);
            reading.Notes.Add($"Took {Reading.Count(captions.Count, "row")} with only a date for captions.");
        }

        return captions;
    }

    private static void DropNotes(Sheet sheet, Header header, List<int> rows, Reading reading)
    {
        var end = rows.Count;
        while (end > 1 && IsNote(sheet, rows[end - 1], rows[0], header.DateColumn))
        {
            end--;
        }

        if (end < rows.Count)
        {
            var text = string.Join(' ', sheet.Texts(rows[end])).Trim();
            reading.Notes.Add(
                $"Left out {Reading.Count(rows.Count - end, "row")} under the table, from row "
                    + $"{sheet.LineOf(rows[end])}: {Reading.Quote(text)}.");
            rows.RemoveRange(end, rows.Count - end);
        }
    }

    private static bool IsNote(Sheet sheet, int row, int firstRow, int? dateColumn)
    {
        var kinds = CellKinds.OfRow(sheet, row);
        var hasNumber = kinds.Contains(CellKind.Number);
        if (dateColumn is { } column)
        {
            // A row with numbers whose time is broken or empty is no note: it has to be refused.
            var isTimeLike = sheet.BeginsWithDigit(row, column)
                || (sheet[row, column].IsEmpty && kinds.First(kind => kind != CellKind.Empty) == CellKind.Number);

            // Where each row begins with its kind of record, a trailer has another and counts the rows.
            var isTrailer = kinds is [CellKind.Text, CellKind.Number] && sheet.UsedWidth(firstRow) > 2
                && !sheet[row, 0].SequenceEqual(sheet[firstRow, 0]);
            return kinds.ElementAtOrDefault(column) != CellKind.Date && (isTrailer || !(hasNumber && isTimeLike));
        }

        return kinds[0] == CellKind.Text
            && (CellKinds.Of(sheet[firstRow, 0]) != CellKind.Text || Total().IsMatch(sheet.Text(row, 0))
                || (!hasNumber && !kinds.Contains(CellKind.Missing)));
    }

    [GeneratedRegex(@"(?i)^(total|sum|summe|gesamt|mean|average|mittel(wert)?|min(imum)?|max(imum)?)\W*$")]
    private static partial Regex Total();
}
