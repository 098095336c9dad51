using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Adds a column of hours, 0 to 23 or 1 to 24, or of shorter periods such as 1 to 96, to the dates.</summary>
internal static class NumberedPeriods
{
    /// <returns>Whether the times are then the starts of their periods, whatever the file calls them.</returns>
    public static bool AddTo(WrittenTimes written, Body body, TimeColumns columns, DateTimeZone zone, Reading reading)
    {
        var column = columns.Hour!.Value;
        int[] numbers = [.. Enumerable.Range(0, body.RowCount).Select(row => written.Hour(row, column))];
        var first = numbers.Contains(0) || (columns.Minute is not null && !numbers.Contains(24)) ? 0 : 1;
        var step = (numbers.Max() + 1 - first) switch
        {
            <= 25 and var count when count >= 23 || columns.CountsHours(body) => 3600,
            >= 46 and <= 50 => 1800,
            >= 92 and <= 100 => 900,
            >= 276 and <= 300 => 300,
            _ => throw body.Refusal(
                Array.IndexOf(numbers, numbers.Max()),
                column,
                $"the periods of a day must count to 24, 48, 96 or 288. {reading.Ask("timeColumn")} for other times"),
        };
        var intervalSeconds = columns.Interval is { } intervals ? IntervalSeconds(written, intervals, numbers) : 0;
        reading.Notes.Add($"{Reading.Quote(body.Names[column])} {first} is the period that begins at midnight.");

        foreach (var rows in Enumerable.Range(0, body.RowCount).GroupBy(row => written.Times[row]).ToList())
        {
            // When the clocks change, some files count the periods on and others follow the clock.
            var day = new CalendarDay(Clocks.Wall(rows.Key).Date, zone);
            var (seconds, last) = (day.Seconds, rows.MaxBy(row => numbers[row]));
            var reach = (numbers[last] + 1 - first) * step;
            if (reach > Math.Max(seconds, 86_400))
            {
                throw body.Refusal(last, column, $"that day is shorter in {zone.Id}. {reading.Ask("timeZone")}");
            }

            var countsOn = seconds != 86_400 && reach == seconds;

            // The hour before the clocks go forward may be numbered by its end on the new clock, as 3 and not 2.
            var endsOnNewClock = !countsOn && seconds < 86_400 && first == 1 && step == 3600
                && rows.All(row => numbers[row] * step != day.SecondsToChange);
            foreach (var row in rows)
            {
                var minutes = columns.Minute is { } minute ? written.Whole(row, minute) : 0;
                var earlierIntervals = columns.Interval is { } interval ? written.Whole(row, interval) - 1 : 0;
                var sinceMidnight = ((numbers[row] - first) * step) + (60 * minutes);
                sinceMidnight += earlierIntervals * intervalSeconds;
                sinceMidnight -= endsOnNewClock && (numbers[row] - first) * step == day.SecondsToChange ? step : 0;
                written.Times[row] = (countsOn ? day.Start : rows.Key) + sinceMidnight;
                written.IsInstant[row] = countsOn;
            }
        }

        return columns.Interval is not null || (first == 1 && columns.Minute is null);
    }

    /// <summary>Within a single hour, intervals 1 and 2 are taken for the first two of four.</summary>
    private static int IntervalSeconds(WrittenTimes written, int column, int[] hours) =>
        Enumerable.Range(0, hours.Length).Max(row => written.Whole(row, column)) switch
        {
            2 when hours.Distinct().Count() > 2 => 1800,
            <= 4 => 900,
            6 when hours.Distinct().Count() > 2 => 600,
            _ => 300,
        };
}
