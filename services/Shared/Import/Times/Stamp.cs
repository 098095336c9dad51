namespace EnergyMesh.Import;

/// <summary>How sure a date's spelling is about which number is the day.</summary>
internal enum DateOrder : byte
{
    /// <summary>The year comes first, or the month has a name.</summary>
    Certain,

    /// <summary>01.02.2024, which is day first wherever it is usual.</summary>
    Dotted,

    /// <summary>01/02/2024, which the column's other dates may settle.</summary>
    Open,

    /// <summary>24-01-02, where even the year could be at either end.</summary>
    Obscure,
}

/// <summary>What a time carries to place it in an hour that the clocks repeat.</summary>
internal enum ClockMark : byte
{
    None,

    /// <summary>A sign such as "DST", "*" or "B".</summary>
    Flagged,

    /// <summary>The name of a summer time, such as CDT.</summary>
    SummerTime,
}

/// <summary>A date and time as it is written. Unless the order is certain, the day is the first number.</summary>
internal record struct Stamp(int Year, int Month, int Day, DateOrder Order)
{
    private const int DaysTo1970 = 719_162;

    /// <summary>Seconds from midnight, up to 24:00.</summary>
    public int Second { get; set; }

    public bool HasClock { get; set; }

    /// <summary>Seconds ahead of UTC, if they are written.</summary>
    public int? Offset { get; set; }

    /// <summary>Whether the offset could be the end of a range, as in 00:00-01:00.</summary>
    public bool MayBeRange { get; set; }

    /// <summary>Whether an end was written after it, so that it is surely a start.</summary>
    public bool IsRange { get; set; }

    public ClockMark Mark { get; set; }

    /// <summary>Whether it is a date of the years 1800 to 2199 in one order or the other.</summary>
    public readonly bool IsDate => Exists(Month, Day) || (Order != DateOrder.Certain && Exists(Day, Month));

    /// <summary>The wall time, or null if there is no such date.</summary>
    public readonly long? Wall(bool dayFirst = true)
    {
        var (month, day) = dayFirst || Order == DateOrder.Certain ? (Month, Day) : (Day, Month);
        return Exists(month, day) ? ((new DateOnly(Year, month, day).DayNumber - DaysTo1970) * 86_400L) + Second : null;
    }

    private readonly bool Exists(int month, int day) =>
        Year is >= 1800 and < 2200 && month is >= 1 and <= 12
        && day >= 1 && (day <= 28 || day <= DateTime.DaysInMonth(Year, month));
}
