using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Turns a table with one row a day into one with one row a period.</summary>
internal static class DayRows
{
    private const int NoColumn = -1;

    public static (Body Body, long[] Times) Unfold(
        Body days, long[] midnights, List<PeriodColumns> runs, DateTimeZone zone, Reading reading)
    {
        var step = 86_400 / runs[0].Usual.Length;
        var (sheet, times) = (new Sheet(), new List<long>());
        for (var row = 0; row < days.RowCount; row++)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            var day = new CalendarDay(Clocks.Local(midnights[row], zone).Date, zone);
            var columns = runs.ConvertAll(run => ColumnsOf(days, row, run, day, reading));
            for (var period = 0; period < columns[0].Length; period++)
            {
                foreach (var run in columns)
                {
                    sheet.Add(run[period] == NoColumn ? default : days[row, run[period]]);
                }

                sheet.EndRow(days.LineOf(row));
                times.Add(day.Start + ((long)period * step));
            }
        }

        string[] names = [.. runs.Select(run => run.Name)];
        return (new Body(sheet, names, [.. Enumerable.Range(0, sheet.RowCount)]), [.. times]);
    }

    /// <summary>
    /// The column of each period of the day. Files either follow the clock or just count the periods.
    /// </summary>
    private static int[] ColumnsOf(Body days, int row, PeriodColumns run, CalendarDay day, Reading reading)
    {
        var step = 86_400 / run.Usual.Length;
        var (count, change) = (day.Seconds / step, day.SecondsToChange / step);
        var surplus = count - run.Usual.Length;
        var hasExtra = run.All.Length > run.Usual.Length && !AreEmpty(run.All.Except(run.Usual));
        var columns = surplus switch
        {
            > 0 when hasExtra => run.All,
            > 0 => [.. run.Usual[..change], .. Enumerable.Repeat(NoColumn, surplus), .. run.Usual[change..]],
            _ when hasExtra => null,
            0 => run.Usual,
            _ when AreEmpty(run.Usual[change..(change - surplus)]) =>
                [.. run.Usual[..change], .. run.Usual[(change - surplus)..]],
            _ => AreEmpty(run.Usual[count..]) ? run.Usual[..count] : null,
        };
        return columns?.Length == count ? columns : throw Reading.Refusal(
            $"Row {days.LineOf(row)} has {(hasExtra ? run.All : run.Usual).Length} values, but {day.Date:uuuu-MM-dd} "
                + $"has {count} periods in {day.Zone.Id}. {reading.Ask("timeZone")}: the zone of the file's days.");

        bool AreEmpty(IEnumerable<int> some) => some.All(column => MissingMarks.IsUsual(days[row, column]));
    }
}
