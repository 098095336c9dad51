namespace EnergyMesh.Import;

/// <summary>The usual spellings of a date.</summary>
internal static class DateSyntax
{
    private static readonly string[][] MonthNames =
    [
        ["january", "januar", "jänner", "janvier"], ["february", "februar", "février"],
        ["march", "märz", "mrz", "mars"], ["april", "avril"], ["may", "mai"], ["june", "juni", "juin"],
        ["july", "juli", "juillet"], ["august", "août"], ["september", "septembre"],
        ["october", "oktober", "octobre"], ["november", "novembre"], ["december", "dezember", "décembre"],
    ];

    private static readonly string[] Weekdays =
    [
        "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
        "montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag",
    ];

    /// <summary>Takes a date from the front. One that is all digits, as 2019112700 is, brings its time.</summary>
    public static Stamp? Take(ref Scanner text)
    {
        if (text.AtWord)
        {
            return AfterWord(ref text);
        }

        return text.Digits(out var first) switch
        {
            1 or 2 => YearLast(ref text, (int)first),
            4 => YearFirst(ref text, (int)first),
            8 => Compact(first, null),
            10 when text.Take(':') =>
                text.Digits(out var minute) == 2 ? Compact(first / 100, (first % 100 * 10_000) + (100 * minute)) : null,
            10 => Compact(first / 100, first % 100 * 10_000),
            12 => Compact(first / 10_000, first % 10_000 * 100),
            14 => Compact(first / 1_000_000, first % 1_000_000),
            _ => null,
        };
    }

    /// <summary>Seconds from midnight, up to 24:00, or null if it is no time.</summary>
    public static int? Seconds(long hour, long minute, long second) =>
        minute < 60 && second < 60 && (3600 * hour) + (60 * minute) + second is <= 86_400 and var total
            ? (int)total
            : null;

    private static Stamp? Compact(long date, long? hhmmss) =>
        date >= 1900_00_00
        && Seconds((hhmmss ?? 0) / 10_000, (hhmmss ?? 0) / 100 % 100, (hhmmss ?? 0) % 100) is { } time
            ? new Stamp((int)(date / 10_000), (int)(date / 100 % 100), (int)(date % 100), DateOrder.Certain)
            {
                Second = time,
                HasClock = hhmmss is not null,
            }
            : null;

    private static Stamp? YearFirst(ref Scanner text, int year)
    {
        if (text.Take("年"u8))
        {
            return text.Digits(out var m) is 1 or 2 && text.Take("月"u8)
                && text.Digits(out var d) is 1 or 2 && text.Take("日"u8)
                    ? new Stamp(year, (int)m, (int)d, DateOrder.Certain)
                    : null;
        }

        var mark = text.Next;
        if (mark is not ('-' or '/' or '.' or ' ') || !text.Take(mark) || text.Digits(out var month) is not (1 or 2))
        {
            return null;
        }

        var day = 1L;
        var isMonth = text.Rest.IsEmpty && mark is '-' or '/';
        return isMonth || (text.Take(mark) && text.Digits(out day) is 1 or 2)
            ? new Stamp(year, (int)month, (int)day, DateOrder.Certain)
            : null;
    }

    private static Stamp? YearLast(ref Scanner text, int day)
    {
        var mark = text.Next;
        if (!text.Skip("-/. "u8))
        {
            return null;
        }

        if (text.AtWord)
        {
            var named = Month(text.Word());
            text.Skip("-/., "u8);
            return named > 0 && Year(ref text, out _) is { } of ? new Stamp(of, named, day, DateOrder.Certain) : null;
        }

        if (text.Digits(out var month) is not (1 or 2) || !text.Take(mark))
        {
            return null;
        }

        text.Take(' ');
        return Year(ref text, out var isShort) is { } year && !(isShort && mark == ' ')
            ? new Stamp(year, (int)month, day, mark switch
            {
                '.' => DateOrder.Dotted,
                '-' when isShort => DateOrder.Obscure,
                _ => DateOrder.Open,
            })
            : null;
    }

    /// <summary>"Jan 2, 2024", "January 2024", or any date after its weekday.</summary>
    private static Stamp? AfterWord(ref Scanner text)
    {
        var word = text.Word();
        text.Skip("-/., "u8);
        if (Month(word) is > 0 and var month)
        {
            var digits = text.Digits(out var number);
            return digits == 4 ? new Stamp((int)number, month, 1, DateOrder.Certain)
                : digits is 1 or 2 && text.Skip("-/, "u8) && Year(ref text, out _) is { } year
                    ? new Stamp(year, month, (int)number, DateOrder.Certain)
                    : null;
        }

        var isWeekday = word.Length >= 2 && Weekdays.Any(day => day.StartsWith(word, StringComparison.Ordinal));
        return isWeekday ? Take(ref text) : null;
    }

    private static int Month(string word) => word.Length < 3
        ? 0
        : 1 + Array.FindIndex(MonthNames, names => names.Any(name => name.StartsWith(word, StringComparison.Ordinal)));

    private static int? Year(ref Scanner text, out bool isShort)
    {
        var digits = text.Digits(out var year);
        isShort = digits == 2;
        return isShort ? (int)year + (year < 70 ? 2000 : 1900) : digits == 4 ? (int)year : null;
    }
}
