using System.Text.RegularExpressions;

namespace EnergyMesh.Import;

/// <summary>Picks the rows of values under a header.</summary>
internal static partial class BodyRows
{
    public static Body Of(Sheet sheet, Header header, Reading reading)
    {
        var rows = new List<int>(sheet.RowCount);
        for (var row = header.FirstValues; row < sheet.RowCount; row++)
        {
            var isComment = sheet[row, 0] is [(byte)'#', ..] && sheet.UsedWidth(row) == 1
                && !MissingMarks.IsUsual(sheet[row, 0]);
            if (!sheet.IsBlank(row) && !isComment && !(header.Row is { } names && sheet.AreEqual(row, names)))
            {
                rows.Add(row);
            }
        }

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
                    + $"{Reading.Count(width, "column")}. {reading.Ask("separator")} or "
                    + $"{reading.Place.Spell("headerRow")} if the table was misread.");
        }

        string[] padded = [.. header.Names, .. Enumerable.Repeat("", width - header.Names.Length)];
        return Filter(new Body(sheet, padded, [.. rows]), reading);
    }

    /// <summary>A row that lacks a cell may have its other values under the wrong names.</summary>
    public static void RequireFullRows(Body body, IReadOnlyList<int> timeColumns)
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
                        + $"but the others have {usual}.");
            }
        }
    }

    /// <summary>Without times or another column to tell, a blank row may be a period that has no value.</summary>
    public static void RequireNoHiddenPeriod(Sheet sheet, Body body)
    {
        var (first, last) = (body.LineOf(0), body.LineOf(body.RowCount - 1));
        var hasLabels = body.Names.Count > 1 && body.Sample().All(row => !body[row, 0].ContainsAny(".,"u8));
        for (var row = 0; row < sheet.RowCount && !hasLabels; row++)
        {
            var line = sheet.LineOf(row);
            if (line > first && line < last && sheet.IsBlank(row) && Math.Max(1, sheet.Width(row)) >= body.Names.Count)
            {
                throw Reading.Refusal(
                    $"Row {line} is blank, and no times say if it is a period. Delete it, or write NaN.");
            }
        }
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
            return kinds.ElementAtOrDefault(column) != CellKind.Date && !(hasNumber && isTimeLike);
        }

        return kinds[0] == CellKind.Text
            && (CellKinds.Of(sheet[firstRow, 0]) != CellKind.Text || Total().IsMatch(sheet.Text(row, 0))
                || (!hasNumber && !kinds.Contains(CellKind.Missing)));
    }

    private static Body Filter(Body body, Reading reading)
    {
        var where = reading.Options.Where;
        if (where.Length == 0)
        {
            return body;
        }

        if (where.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var value])
        {
            throw reading.BadOption("where", where, "a column and its value, such as ZONEID=1");
        }

        var column = ColumnNames.Find(body.Names, name);
        var kept = body.Where(row => ColumnNames.AreSame(body.Text(row, column), value));
        return kept.RowCount > 0
            ? kept
            : throw Reading.Refusal($"No row has {Reading.Quote(value)} under {Reading.Quote(body.Names[column])}.");
    }

    [GeneratedRegex(@"(?i)^(total|sum|summe|gesamt|mean|average|mittel(wert)?|min(imum)?|max(imum)?)\W*$")]
    private static partial Regex Total();
}
