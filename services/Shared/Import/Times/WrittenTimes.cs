using EnergyMesh.Contracts;

namespace EnergyMesh.Import;

/// <summary>Each row's time as the file has it: a wall time, or an instant where an offset says so.</summary>
internal sealed class WrittenTimes
{
    private const int Day = 86_400;
    private const int SerialDayOf1970 = 25_569;

    private readonly Body body;
    private readonly TimeColumns columns;
    private readonly Reading reading;
    private readonly DayOrder order = new();
    private bool mayBeRanges = true;
    private bool offsetsVary;
    private int? firstOffset;
    private int earliestSecond = int.MaxValue;
    private int latestSecond;
    private int datedRow;

    public WrittenTimes(Body body, TimeColumns columns, Reading reading)
    {
        (this.body, this.columns) = (body, columns);
        this.reading = reading;
        Marks = new RepeatMarks(body.RowCount);
        Times = new long[body.RowCount];
        IsInstant = new bool[body.RowCount];

        // Most files are as the first pass takes them to be. It also gathers what would say otherwise.
        var invalid = Fill(dayFirst: true, ignoresOffsets: false, reading.Cancellation);
        var dayFirst = order.IsDayFirst(body, columns.Date, reading);

        // Midnights whose offset follows the summer are days of a calendar, which equal periods would not fit.
        var ignoresOffsets = (mayBeRanges && body.RowCount > 1) || (offsetsVary && latestSecond == 0);
        invalid = dayFirst && !ignoresOffsets ? invalid : Fill(dayFirst, ignoresOffsets, reading.Cancellation);
        if (invalid is { } row)
        {
            throw body.Refusal(
                row,
                columns.Date,
                $"that is no date with the {(dayFirst ? "day" : "month")} first. {reading.Ask("dayFirst", !dayFirst)}");
        }

        AreRanges |= mayBeRanges && body.RowCount > 1;
        MoveClosingMidnights();
        MoveLastMinutes();
        TypicalYear.Apply(Times, EndsAt24, reading);
    }

    public long[] Times { get; }

    public bool[] IsInstant { get; }

    public RepeatMarks Marks { get; }

    /// <summary>Whether the times are the starts of ranges.</summary>
    public bool AreRanges { get; private set; }

    /// <summary>False if the rows are whole days, which belong to no zone.</summary>
    public bool HasClock => latestSecond > 0 || IsInstant[0] || columns.Hour is not null;

    /// <summary>Whether days end with 24:00 and never begin with 00:00, so that stamps mark ends.</summary>
    public bool EndsAt24 => latestSecond == Day && earliestSecond > 0;

    /// <summary>A whole number in a column of the time.</summary>
    public int Whole(int row, int column) => Whole(body[row, column], row, column);

    /// <summary>The number of an hour. That of a repeated one may carry a mark, as 02X, 2* and 3B do.</summary>
    public int Hour(int row, int column)
    {
        var cell = body[row, column];
        var number = cell.TrimEnd(" *AaBbXxRr"u8);
        var isMarked = cell[number.Length..].ContainsAnyExcept(" Aa"u8);
        Marks.Add(row, isMarked ? ClockMark.Flagged : ClockMark.None);
        return Whole(number, row, column);
    }

    private int Whole(ReadOnlySpan<byte> cell, int row, int column) =>
        NumberSyntax.Parse(cell, '.') is >= 0 and < 10_000 and var number && double.IsInteger(number)
            ? (int)number
            : throw Unreadable(row, column, "it must be a whole number, since it is part of the time");

    private InvalidInputException Unreadable(int row, int column, string cause) =>
        body.Refusal(row, column, $"{cause}. {reading.AskToSkip(body.LineOf(row))}");

    /// <summary>Some files end each day with 00:00 under that day's own date, and mean 24:00.</summary>
    private void MoveClosingMidnights()
    {
        const int lastHour = 23 * 3600;
        var closing = new List<int>();
        for (var row = 1; row < Times.Length && earliestSecond == 0; row++)
        {
            if (Times[row - 1] - Times[row] is >= lastHour and < Day && Times[row] % Day == 0 && !IsInstant[row])
            {
                closing.Add(row);
            }
        }

        if (closing.Count > 0 && !AreRanges && closing.Count == Times.Count(time => time % Day == 0)
            && closing.TrueForAll(row => row > 1 && Times[row - 2] < Times[row - 1]))
        {
            closing.ForEach(row => Times[row] += Day);
            earliestSecond = 1;
            latestSecond = Day;
            reading.Notes.Add("Each day's last row has 00:00, which was read as 24:00.");
        }
    }

    /// <summary>Others end each day with 23:59, after stamps that are all on whole five minutes.</summary>
    private void MoveLastMinutes()
    {
        const int roundSeconds = 300;
        if (latestSecond is not (Day - 60 or Day - 1) || earliestSecond is 0 or >= Day - 60 || IsInstant[0]
            || !Times.All(time => time % roundSeconds == 0 || time % Day == latestSecond))
        {
            return;
        }

        for (var row = 0; row < Times.Length; row++)
        {
            Times[row] += Times[row] % Day == latestSecond ? Day - latestSecond : 0;
        }

        latestSecond = Day;
        reading.Notes.Add("Each day's last row has 23:59, which was read as 24:00.");
    }

    private static Stamp At(double seconds)
    {
        var time = Clocks.Wall((long)Math.Round(seconds));
        return new Stamp(time.Year, time.Month, time.Day, DateOrder.Certain)
        {
            Second = (int)(time.NanosecondOfDay / 1_000_000_000),
        };
    }

    /// <returns>The first row that has no date in this order, if there is one.</returns>
    private int? Fill(bool dayFirst, bool ignoresOffsets, CancellationToken cancellation)
    {
        int? invalid = null;
        for (var row = 0; row < Times.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var stamp = Read(row);
            var wall = stamp.Wall(dayFirst);
            invalid ??= wall is null ? row : null;
            IsInstant[row] = stamp.Offset is not null && !ignoresOffsets;
            Times[row] = wall.GetValueOrDefault() - (ignoresOffsets ? 0 : stamp.Offset.GetValueOrDefault());

            order.Note(stamp, row);
            Marks.Add(row, stamp.Mark);
            AreRanges |= stamp.IsRange;
            mayBeRanges &= stamp.MayBeRange;
            firstOffset ??= stamp.Offset;
            offsetsVary |= stamp.Offset != firstOffset;
            earliestSecond = Math.Min(earliestSecond, stamp.Second);
            latestSecond = Math.Max(latestSecond, stamp.Second);
        }

        return invalid;
    }

    private Stamp Read(int row)
    {
        // Beside a time of day, an empty date is that of the rows above.
        datedRow = row > 0 && body[row, columns.Date].IsEmpty && (columns.Clock ?? columns.Hour) is not null
            ? datedRow
            : row;
        var cell = body[datedRow, columns.Date];
        var stamp = columns.Form switch
        {
            DateForm.Text => StampSyntax.Parse(cell),
            DateForm.Parts or DateForm.WithoutYear => FromParts(row),
            _ => (columns.Form, NumberSyntax.Parse(cell, '.') ?? NumberSyntax.Parse(cell, ',')) switch
            {
                (DateForm.Serial, > 60 and < 100_000 and var days) => At((days - SerialDayOf1970) * Day),
                (DateForm.Unix, >= 0 and < 4e12 and var count) => At(count < 4e9 ? count : count / 1000) with
                {
                    Offset = 0,
                },
                _ => default(Stamp?),
            },
        } ?? throw Unreadable(row, columns.Date, $"it must be {StampSyntax.Expected}");
        if (columns.Clock is not { } column)
        {
            return stamp;
        }

        var clock = (columns.IsClockPacked ? Packed(Whole(row, column)) : StampSyntax.ParseClock(body[row, column]))
            ?? throw Unreadable(row, column, "it must be a time of day such as 06:15");
        return clock with { Year = stamp.Year, Month = stamp.Month, Day = stamp.Day, Order = stamp.Order };

        static Stamp? Packed(int hhmm) =>
            DateSyntax.Seconds(hhmm / 100, hhmm % 100, 0) is { } second ? new Stamp { Second = second } : null;
    }

    private Stamp FromParts(int row)
    {
        var year = columns.Form == DateForm.WithoutYear ? reading.Options.Year : Whole(row, columns.Date);
        var day = columns.Day is { } column ? Whole(row, column) : 1;
        var stamp = new Stamp(year, columns.Month is { } month ? Whole(row, month) : 1, 1, DateOrder.Certain);
        var found = stamp.Wall() is { } first ? At(first + ((day - 1.0) * Day)) : default;
        return found.Year == year && (columns.Month is null || found.Month == stamp.Month)
            ? found
            : throw Unreadable(row, columns.Day ?? columns.Date, "there is no such date");
    }
}
