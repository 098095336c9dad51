using NodaTime;

namespace EnergyMesh.Import;

/// <summary>
/// Turns wall times into instants, through the hour that the clocks skip and the one that they repeat.
/// </summary>
internal sealed class LocalTimes
{
    /// <summary>Stands for a wall time that the clocks skip.</summary>
    public const long Skipped = long.MinValue;

    // Further than this from a change, a wall time has only the offset of its neighbours.
    private const int Margin = 2 * 86_400;

    private readonly DateTimeZone zone;
    private readonly RepeatMarks marks;
    private readonly bool? marksMeanSecondPass;
    private readonly HashSet<long> seen = [];
    private (long From, long To, int Offset) plain;
    private long? previous;
    private bool steppedBack;

    /// <param name="written">The times.</param>
    /// <param name="zone">Their zone.</param>
    /// <param name="lead">Each time takes the offset of so many seconds before it, as the end of a period may.</param>
    public LocalTimes(WrittenTimes written, DateTimeZone zone, int lead)
    {
        this.zone = zone;
        var (walls, count) = (written.Times, written.Times.Length);
        marks = written.Marks;
        marksMeanSecondPass = marks.MeanSecondPass(row => Clocks.Wall(walls[row] - lead), zone);
        var descends = walls[0] > walls[^1] + 3600 || (walls[0] > walls[^1] && count > 1 && walls[0] > walls[1]);
        var latest = long.MinValue;
        Times = new long[count];
        for (var i = 0; i < count; i++)
        {
            var row = descends ? count - 1 - i : i;
            var time = written.IsInstant[row] ? walls[row] - lead : Map(walls[row] - lead, row);

            // A file may end its spring hour on the new clock, and its autumn hour on the old one.
            time = time == Skipped && lead > 0 && Map(walls[row], row) is not Skipped and var end ? end - lead : time;
            Times[row] = time == Skipped ? Skipped : time + lead;
            IsClean &= time > latest;
            IsOrdered &= time == Skipped || time + 3600 > latest;
            latest = Math.Max(latest, time);
        }
    }

    public long[] Times { get; }

    /// <summary>Whether each row is later than the one before, or each is earlier.</summary>
    public bool IsClean { get; } = true;

    /// <summary>Whether the rows are in an order that tells the two passes through a repeated hour apart.</summary>
    public bool IsOrdered { get; } = true;

    /// <summary>Whether marks in the file told the passes through a repeated hour apart.</summary>
    public bool UsedMarks { get; private set; }

    /// <summary>A row in an hour that the clocks repeat, which only the order of the rows could place.</summary>
    public int? RepeatedRow { get; private set; }

    private long Map(long wall, int row)
    {
        if (wall > plain.From && wall < plain.To)
        {
            previous = null;
            return wall - plain.Offset;
        }

        var mapping = zone.MapLocal(Clocks.Wall(wall));
        if (mapping.Count < 2)
        {
            var interval = mapping.EarlyInterval;
            previous = null;
            plain = (
                interval.HasStart ? interval.Start.ToUnixTimeSeconds() + Margin : long.MinValue,
                interval.HasEnd ? interval.End.ToUnixTimeSeconds() - Margin : long.MaxValue,
                interval.WallOffset.Seconds);
            return mapping.Count == 0 ? Skipped : wall - plain.Offset;
        }

        if (marksMeanSecondPass is { } meansSecond)
        {
            UsedMarks = true;
            return wall - (marks[row] == meansSecond ? mapping.LateInterval : mapping.EarlyInterval).WallOffset.Seconds;
        }

        // The second pass begins where the clock steps back. Files sorted by wall time have each stamp twice instead.
        RepeatedRow ??= row;
        steppedBack = previous > wall - 3600 && (steppedBack || wall < previous);
        previous = wall;
        var isSecond = !seen.Add(wall) || steppedBack;
        return wall - (isSecond ? mapping.LateInterval : mapping.EarlyInterval).WallOffset.Seconds;
    }
}
