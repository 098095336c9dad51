using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Puts a typical meteorological year, whose months come from different years, into one year.</summary>
internal static class TypicalYear
{
    private const int Day = 86_400;

    // Neighbouring months of different years lie at least this far apart, even if only a day of each is there.
    private const int LeastJump = 300 * Day;

    /// <summary>Moves the wall times, if they are such a year or the options name a year.</summary>
    public static void Apply(long[] walls, bool endsAt24, Reading reading)
    {
        var jumps = new List<int>();
        for (var row = 1; row < walls.Length; row++)
        {
            if (Math.Abs(walls[row] - walls[row - 1]) > LeastJump)
            {
                jumps.Add(row);
            }
        }

        // Where stamps end their periods, a month's last is the midnight that begins the next.
        int[] leads = endsAt24 ? [1] : [0, 1];
        var lead = jumps.Count == 0 ? -1 : leads.FirstOrDefault(one => IsTypical(walls, jumps, one, reading), -1);
        var given = reading.Options.Year;
        if (lead < 0 && given == 0)
        {
            return;
        }

        if (lead < 0)
        {
            lead = leads.FirstOrDefault(one => Local(walls.Min(), one).Year == Local(walls.Max(), one).Year, -1);
            if (lead < 0)
            {
                throw reading.BadOption("year", given, "left out, since the rows are neither in one year nor typical");
            }
        }

        var leapDay = walls.Select(wall => Local(wall, lead)).FirstOrDefault(time => time is { Month: 2, Day: 29 });
        var hasLeapDay = leapDay.Day == 29;
        var first = Local(walls[0], lead).Year;
        var year = given != 0 ? given : hasLeapDay ? leapDay.Year : DateTime.IsLeapYear(first) ? first + 1 : first;
        if (hasLeapDay && !DateTime.IsLeapYear(year))
        {
            throw reading.BadOption("year", year, "a leap year, since the rows have a 29 February");
        }

        for (var row = 0; row < walls.Length; row++)
        {
            var time = Local(walls[row], lead);
            walls[row] = Clocks.At(time.PlusYears(year - time.Year), DateTimeZone.Utc) + lead;
        }

        if (given == 0)
        {
            reading.Notes.Add(
                $"Its months come from different years, as in a typical year, and were all put in {year}. "
                    + $"{reading.Ask("year")} for another.");
        }
    }

    /// <summary>The rows go once through the calendar, and the year changes only with the month.</summary>
    private static bool IsTypical(long[] walls, List<int> jumps, int lead, Reading reading)
    {
        if (jumps.Count > 11 || jumps.Exists(row => Local(walls[row], lead).Month <= Local(walls[row - 1], lead).Month))
        {
            return false;
        }

        long[] inYear = [.. walls.Select(wall => InLeapYear(Local(wall, lead)))];
        var runsOn = jumps.TrueForAll(row => inYear[row] - inYear[row - 1] <= 2 * Day);
        var goesBack = jumps.Exists(row => walls[row] < walls[row - 1]);
        return inYear.Zip(inYear.Skip(1)).All(pair => pair.First <= pair.Second)
            && (runsOn || goesBack || reading.Publisher.HasTypicalYears || reading.Options.Year != 0);
    }

    private static long InLeapYear(LocalDateTime time) => Clocks.At(time.PlusYears(2000 - time.Year), DateTimeZone.Utc);

    private static LocalDateTime Local(long wall, int lead) => Clocks.Wall(wall - lead);
}
