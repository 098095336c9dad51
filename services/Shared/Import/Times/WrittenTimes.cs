namespace EnergyMesh.Import;

/// <summary>Each row's time as the file has it: a wall time, or an instant where an offset says so.</summary>
internal sealed class WrittenTimes
{
    private const int Day = 86_400;
    private const int SerialDayOf1970 = 25_569;

    private readonly Body body;
    private readonly TimeColumns columns;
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
            throw body.Refusal(row, columns.Date, $"that is no date with the {(dayFirst ? "day" : "month")} first");
        }
    }

    public long[] Times { get; }

    public bool[] IsInstant { get; }

    /// <summary>False if the rows are whole days, which belong to no zone.</summary>
    public bool HasClock => latestSecond > 0 || IsInstant[0] || columns.Hour is not null;

    /// <summary>Whether days end with 24:00 and never begin with 00:00, so that stamps mark ends.</summary>
    public bool EndsAt24 => latestSecond == Day && earliestSecond > 0;

    /// <summary>A whole number in a column of the time.</summary>
    public int Whole(int row, int column) =>
        NumberSyntax.Parse(body[row, column], '.') is >= 0 and < 10_000 and var number && double.IsInteger(number)
            ? (int)number
            : throw body.Refusal(row, column, "it must be a whole number, since it is part of the time");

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
            DateForm.Parts => FromParts(row),
            _ => (columns.Form, NumberSyntax.Parse(cell, '.') ?? NumberSyntax.Parse(cell, ',')) switch
            {
                (DateForm.Serial, > 60 and < 100_000 and var days) => At((days - SerialDayOf1970) * Day),
                (DateForm.Unix, >= 0 and < 4e12 and var count) => At(count < 4e9 ? count : count / 1000) with
                {
                    Offset = 0,
                },
                _ => default(Stamp?),
            },
        } ?? throw body.Refusal(row, columns.Date, $"it must be {StampSyntax.Expected}");
        if (columns.Clock is not { } column)
        {
            return stamp;
        }

        var clock = StampSyntax.ParseClock(body[row, column])
            ?? throw body.Refusal(row, column, "it must be a time of day such as 06:15");
        return stamp with { Second = clock.Second, Offset = clock.Offset, MayBeRange = clock.MayBeRange };
    }

    private Stamp FromParts(int row)
    {
        var (year, day) = (Whole(row, columns.Date), columns.Day is { } column ? Whole(row, column) : 1);
        var stamp = new Stamp(year, columns.Month is { } month ? Whole(row, month) : 1, 1, DateOrder.Certain);
        var found = stamp.Wall() is { } first ? At(first + ((day - 1.0) * Day)) : default;
        return found.Year == year && (columns.Month is null || found.Month == stamp.Month)
            ? found
            : throw body.Refusal(row, columns.Day ?? columns.Date, "there is no such date");
    }
}
