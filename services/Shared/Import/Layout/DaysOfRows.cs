namespace EnergyMesh.Import;

/// <summary>Gives rows that have only a time of day their date, from the captions above them or the titles.</summary>
internal static class DaysOfRows
{
    private const string Name = "date above";

    /// <param name="body">The rows.</param>
    /// <param name="sheet">The cells around them.</param>
    /// <param name="top">The row at which the titles end.</param>
    /// <param name="captions">The sheet's rows among the values that hold a date, in order.</param>
    /// <param name="reading">The options.</param>
    public static Body AddTo(Body body, Sheet sheet, int top, List<(int Row, string Date)> captions, Reading reading)
    {
        if (ColumnNames.AreSame(reading.Options.TimeColumn.Trim(), "none") || TimeColumnSearch.HasDates(body, reading))
        {
            return body;
        }

        var title = Captions.OfTitles(sheet, top, reading);
        if (captions.Count > 0)
        {
            BodyRows.RequireFullRows(body, [], reading);
            var first = Enumerable.Range(0, top).Select(row => Captions.DateOf(sheet, row)).LastOrDefault(
                date => date is not null, title);
            long[] rows = [.. captions.Select(caption => (long)caption.Row)];
            reading.Notes.Add("Each row takes its date from the caption above it.");
            return body.WithDates(Name, row =>
                Timeline.CountBefore(rows, body.SheetRow(row)) is > 0 and var count
                    ? captions[count - 1].Date
                    : first ?? "");
        }

        if (!IsOneDay(body, reading))
        {
            return reading.Options.Date.Length == 0 ? body : throw Reading.Refusal(
                $"For a date it needs a column with the times of one day. {reading.Ask("timeColumn")} to name it.");
        }

        if (title is null)
        {
            reading.Notes.Add($"Its rows have times of day, but no one date is clear. {reading.Ask("date")} for it.");
            return body;
        }

        if (reading.Options.Date.Length == 0)
        {
            reading.Notes.Add($"The rows are on {title}, as a title says. {reading.Ask("date")} if not.");
        }

        BodyRows.RequireFullRows(body, [], reading);
        return body.WithDates(Name, _ => title);
    }

    /// <summary>Hours that count past a day, or come round again, are not those of one date.</summary>
    private static bool IsOneDay(Body body, Reading reading)
    {
        const int mostPeriods = 1500; // a long day of minutes
        if (body.RowCount > mostPeriods)
        {
            return false;
        }

        var dated = body.WithDates(Name, _ => "2000-01-01");
        var columns = TimeColumnSearch.Find(dated, reading.Afresh());
        if ((columns?.Clock ?? columns?.Hour) is not { } column)
        {
            return false;
        }

        var times = Enumerable.Range(0, body.RowCount)
            .Select(row => string.Join(' ', columns!.All.Select(i => dated.Text(row, i))));
        var count = times.Distinct().Count();
        var hours = Enumerable.Range(0, body.RowCount).Select(row => body.Text(row, column)).Distinct().Count();

        // One hour in 25 may come twice.
        var fitsDay = columns!.Clock is not null || (columns.CountsHours(dated) ? hours <= 25 : hours is 23 or 24 or 25
            or 46 or 48 or 50 or 92 or 96 or 100 or 288);
        return reading.Options.Date.Length > 0 || (fitsDay && 25 * count >= 24 * body.RowCount);
    }
}
