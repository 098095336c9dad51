namespace EnergyMesh.Import;

/// <summary>The usual spellings of a date with its time and offset. Of a range, the start is taken.</summary>
internal static class StampSyntax
{
    public const string Expected = "a date or time such as 2024-03-31, 2024-03-31 06:00 or 2024-03-31T06:00:00+02:00";

    // Longer than any range of two stamps; it also bounds the depth to which a cell can make the parser recurse.
    private const int LongestStamp = 100;

    /// <summary>The stamp in a cell, if it is a date in one order or the other.</summary>
    public static Stamp? Parse(ReadOnlySpan<byte> cell)
    {
        var text = new Scanner(cell);
        if (cell.Length > LongestStamp || DateSyntax.Take(ref text) is not { } stamp)
        {
            return null;
        }

        var ahead = text;
        var isCompact = stamp.Order == DateOrder.Certain && cell.Length - text.Rest.Length == 8
            && !cell[..8].ContainsAnyExceptInRange((byte)'0', (byte)'9');
        var isIso = ahead.Take('T') || ahead.Take('t');
        var isParted = isIso || ahead.Skip(" _"u8) || ahead.Take(", "u8) || (isCompact && ahead.Take(':'));
        if (!stamp.HasClock && isParted && TakeClock(ref ahead, ref stamp, isIso || isCompact))
        {
            text = ahead;
        }

        return stamp.IsDate && TakeTail(ref text, ref stamp) ? stamp : null;
    }

    /// <summary>A time of day without a date, or a range of hours such as 06 - 07.</summary>
    public static Stamp? ParseClock(ReadOnlySpan<byte> cell)
    {
        var text = new Scanner(cell);
        if (text.Digits(out var hour) == 2 && text.Skip(" \u00A0-"u8) && text.Digits(out var end) == 2
            && text.Rest.IsEmpty && cell.Contains((byte)'-') && hour < 24 && end % 24 == (hour + 1) % 24)
        {
            return new Stamp { Second = 3600 * (int)hour, HasClock = true, IsRange = true };
        }

        text = new Scanner(cell);
        var stamp = default(Stamp);
        return cell.Length <= LongestStamp && TakeClock(ref text, ref stamp, false) && TakeTail(ref text, ref stamp)
            ? stamp
            : null;
    }

    private static bool TakeClock(ref Scanner text, ref Stamp stamp, bool mayLackColons)
    {
        var digits = text.Digits(out var hour);
        long minute;
        var (second, roundsUp) = (0L, false);

        // 2A:00 and 2B:00 are the two passes through a repeated hour. Without a date, 6.15 is a number.
        var mark = text.Next == 'h' || (text.Next == '.' && stamp.Year > 0) ? text.Next : ':';
        stamp.Mark = text.Next is 'B' or 'b' ? ClockMark.Flagged : ClockMark.None;
        if (digits is 1 or 2 && (text.Take(mark) || text.Take("A:"u8) || text.Take("B:"u8)))
        {
            if (text.Digits(out minute) != 2 || (text.Take(mark) && text.Digits(out second) != 2))
            {
                return false;
            }

            roundsUp = text.Take('.') && text.Next is >= '5' and <= '9';
            text.Digits(out _);
        }
        else if (mayLackColons ? digits is 2 or 4 or 6 : digits == 2 && stamp.Year > 0 && text.Next is '\0' or '*')
        {
            var packed = hour * (digits == 2 ? 10_000 : digits == 4 ? 100 : 1);
            (hour, minute, second) = (packed / 10_000, packed / 100 % 100, packed % 100);
        }
        else
        {
            return false;
        }

        var ahead = text;
        _ = ahead.Rest.IsEmpty || ahead.Take(' ') || ahead.Take("\u202F"u8);
        if (ahead.Next is 'A' or 'a' or 'P' or 'p' && hour <= 12 && ahead.Word() is ("am" or "pm") and var half)
        {
            hour = (hour % 12) + (half == "pm" ? 12 : 0);
            text = ahead;
        }

        var time = DateSyntax.Seconds(hour, minute, second);
        (stamp.Second, stamp.HasClock) = ((time ?? 0) + (roundsUp ? 1 : 0), true);
        return time is not null;
    }

    /// <summary>What may follow a time: its offset, and the end of its range.</summary>
    private static bool TakeTail(ref Scanner text, ref Stamp stamp)
    {
        if (text.Rest.IsEmpty)
        {
            return true;
        }

        text.Take(" Uhr"u8);
        var ahead = text;
        if (stamp.HasClock && !TakeLabel(ref text, ref stamp) && TakeOffset(ref ahead, ref stamp))
        {
            text = ahead;
        }

        text.Skip(" "u8);
        if (text.Rest.IsEmpty)
        {
            return true;
        }

        var isRange = text.Take('-') || text.Take('/') || text.Take("–"u8) || text.Take("to "u8) || text.Take("bis "u8);
        text.Skip(" "u8);
        if (!isRange || (Parse(text.Rest) ?? ParseClock(text.Rest)) is not { } end)
        {
            return false;
        }

        stamp.MayBeRange = stamp.Offset is null && end.Year == 0;
        stamp.IsRange = true;
        return true;
    }

    /// <summary>Takes what follows a time but gives no offset: "(CET/CEST)", "CST", or a mark such as "DST".</summary>
    private static bool TakeLabel(ref Scanner text, ref Stamp stamp)
    {
        var ahead = text;
        ahead.Skip(" ("u8);
        var word = ahead.Take('*') ? "*" : ahead.AtWord && ahead.Next != 'Z' ? ahead.Word() : "";
        var isPair = word.Length > 2 && ahead.Take('/') && ahead.Word().Length > 2;
        ClockMark? mark = isPair ? ClockMark.None : word switch
        {
            "*" or "dst" or "b" or "x" or "r" => ClockMark.Flagged,
            "cdt" or "mdt" or "adt" or "akdt" or "aedt" or "acdt" or "nzdt" => ClockMark.SummerTime,
            "cst" or "mst" or "ast" or "akst" or "aest" or "acst" or "awst" or "nzst" or "hst" or "ist" or "jst"
                or "lst" or "ept" or "cpt" or "ppt" or "std" or "a" => ClockMark.None,
            _ => null,
        };
        if (mark is null)
        {
            return false;
        }

        ahead.Take(')');
        text = ahead;
        stamp.Mark = isPair ? stamp.Mark : mark.Value;
        return true;
    }

    private static bool TakeOffset(ref Scanner text, ref Stamp stamp)
    {
        text.Skip(" ("u8);
        var offset = text.Take('Z') || text.Take('z') ? 0 : default(int?);
        if (offset is null && text.AtWord)
        {
            if (ZoneHours(text.Word()) is not { } named)
            {
                return false;
            }

            offset = 3600 * named;
        }

        var sign = text.Next == '-' ? -1 : 1;
        var ahead = text;
        if ((ahead.Take('+') || ahead.Take('-')) && ahead.Digits(out var hours) is (1 or 2 or 4) and var digits)
        {
            var minutes = digits == 4 ? hours % 100 : 0;
            hours /= digits == 4 ? 100 : 1;
            var isValid = !ahead.Take(':') || ahead.Digits(out minutes) == 2;
            if (isValid && hours <= 14 && minutes < 60 && ahead.Next is '\0' or ' ' or ')' or '/')
            {
                var seconds = (int)((3600 * hours) + (60 * minutes));
                var length = (seconds - stamp.Second + 86_400) % 86_400;
                stamp.MayBeRange = offset is null && sign < 0 && length is > 0 and <= 3600;
                offset = (offset ?? 0) + (sign * seconds);
                text = ahead;
            }
        }

        text.Take(')');
        stamp.Offset = offset;
        return offset is not null;
    }

    private static int? ZoneHours(string abbreviation) => abbreviation switch
    {
        "utc" or "gmt" or "wet" => 0,
        "west" or "bst" or "cet" or "mez" => 1,
        "cest" or "mesz" or "eet" => 2,
        "eest" => 3,
        "edt" => -4,
        "est" => -5,
        "pdt" => -7,
        "pst" => -8,
        _ => null,
    };
}
