using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Decides in which zone a table's times are and which end of a period they mark, and applies that.</summary>
internal sealed class RowTimes
{
    private readonly Reading reading;
    private readonly TimeColumns columns;

    /// <param name="body">The rows.</param>
    /// <param name="columns">Their time columns.</param>
    /// <param name="remarks">The text around the table.</param>
    /// <param name="fallback">The zone if neither the options nor the file name one.</param>
    /// <param name="reading">The options.</param>
    public RowTimes(Body body, TimeColumns columns, Remarks remarks, DateTimeZone fallback, Reading reading)
    {
        (Body, this.columns, this.reading) = (body, columns, reading);
        var written = new WrittenTimes(body, columns, reading);
        var clues = new ZoneClues(body, columns, remarks, reading.Publisher);
        var given = Given();
        HasClock = written.HasClock;
        var isLocal = written.IsInstant.Contains(false);
        var isWholeDays = !HasClock && PeriodColumns.Find(body).Count == 0;
        Zone = given ?? (isLocal && !isWholeDays ? clues.Stated : null) ?? fallback;
        var areStarts = columns.Hour is not null && NumberedPeriods.AddTo(written, body, columns, Zone, reading);
        if (isLocal && !isWholeDays)
        {
            ExplainZone(written, given, clues);
            written.Marks.AddColumn(body);
        }

        StampsAtEnd = !areStarts
            && (reading.Options.HasStampsAtEnd ? reading.Options.StampsAtEnd : HasClock && FindEnds(written, remarks));
        Times = HasClock ? Instants(written) : Days(written.Times);
    }

    /// <summary>The rows, without empty ones in an hour that the clocks skip.</summary>
    public Body Body { get; private set; }

    public long[] Times { get; }

    public DateTimeZone Zone { get; }

    public bool HasClock { get; }

    public bool StampsAtEnd { get; }

    private DateTimeZone? Given() => reading.Options.TimeZone.Trim() is { Length: > 0 } name
        ? Zones.Find(name)
            ?? throw reading.BadOption("timeZone", name, "an IANA name such as Europe/Berlin, or one such as UTC+1")
        : null;

    private bool FindEnds(WrittenTimes written, Remarks remarks)
    {
        var name = Body.Names[columns.Clock ?? columns.Hour ?? columns.Date];
        var mayEnd = !written.AreRanges && !TimeNames.IsStart(name);
        var valueNames = Body.Names
            .Where((_, column) => !columns.All.Contains(column) && CellKinds.Of(Body[0, column]) != CellKind.Text);
        var reason = written.EndsAt24 && columns.Hour is null ? "its days end with 24:00"
            : TimeNames.IsEnd(name) && !written.AreRanges ? "the header says"
            : mayEnd && remarks.SayStampsAtEnd([.. valueNames]) ? "the text around the table says"
            : mayEnd && reading.Publisher.StampsAtEnd ? $"{reading.Publisher.Name} has it"
            : null;
        if (reason is not null)
        {
            reading.Notes.Add($"Each time ends its period, as {reason}. {reading.Ask("stampsAtEnd", false)} if not.");
        }
        else if (mayEnd && remarks.SayStampsAtEnd([]))
        {
            reading.Notes.Add(
                "The legend of some columns suggests that the times end their periods. They were read as starts. "
                    + $"{reading.Ask("stampsAtEnd", true)} if they are ends.");
        }
        else if (mayEnd && written.Times is [var first, var second, .., var last] && !written.IsInstant[0]
            && second - first is > 0 and <= 3600 && first % 86_400 == second - first && last % 86_400 == 0)
        {
            reading.Notes.Add(
                "The times run from one period after midnight to a midnight, so they may end their periods. They were "
                    + $"read as starts. {reading.Ask("stampsAtEnd", true)} if they are ends.");
        }

        return reason is not null;
    }

    private void ExplainZone(WrittenTimes written, DateTimeZone? given, ZoneClues clues)
    {
        if (given is null && clues.Stated is null)
        {
            if (Zone.MinOffset == Zone.MaxOffset && HasClock)
            {
                ClockChanges.RequireNone(written.Times, reading);
            }

            if (!clues.Allows(Zone))
            {
                throw Reading.Refusal(
                    $"It says {Reading.Quote(clues.Vague!)} of its times, which does not settle their zone. "
                        + $"{reading.Ask("timeZone")}: a name such as America/New_York, or an offset such as UTC-5.");
            }

            var summer = Zone.MinOffset == Zone.MaxOffset ? "" : ", with its summer time";
            var assumed = clues.Vague is { } vague
                ? $"It says {Reading.Quote(vague)} of its times, which were read as {Zone.Id}{summer}."
                : $"The times name no zone, and were read as {Zone.Id}.";
            reading.Notes.Add($"{assumed} {reading.Ask("timeZone")} if not.");
        }
        else if (clues.Stated is { } stated && stated.Id != Zone.Id)
        {
            var source = clues.Source ?? "the file says";
            reading.Notes.Add($"The times were read as {Zone.Id}, and not in {stated.Id} as {source}.");
        }
        else if (given is null && clues.Source is { } source)
        {
            reading.Notes.Add($"The times are in {Zone.Id}, as {source}. {reading.Ask("timeZone")} if not.");
        }
    }

    /// <summary>Monthly values are often dated by the last day of their month.</summary>
    private long[] Days(long[] walls)
    {
        var areMonthEnds = walls.Length > 1 && !StampsAtEnd && walls.All(wall => Clocks.Wall(wall + 86_400).Day == 1);
        return Array.ConvertAll(walls, wall =>
            Clocks.At(areMonthEnds ? Clocks.Wall(wall).With(DateAdjusters.StartOfMonth) : Clocks.Wall(wall), Zone));
    }

    private static int Distinct(LocalTimes local) =>
        local.Times.Where(time => time != LocalTimes.Skipped).Distinct().Count();

    private long[] Instants(WrittenTimes written)
    {
        // The period before a change may end at 02:00 on the old clock or at 03:00 on the new one.
        var local = new LocalTimes(written, Zone, lead: 0);
        if (StampsAtEnd && !local.IsClean && new LocalTimes(written, Zone, lead: 1) is var oldClock
            && (oldClock.IsClean || (oldClock.UsedMarks && Distinct(oldClock) > Distinct(local))))
        {
            local = oldClock;
        }

        if (local is { RepeatedRow: { } repeated, IsOrdered: false })
        {
            throw Body.Refusal(
                repeated,
                columns.Date,
                $"the clocks in {Zone.Id} repeat that time. Sort the rows, or give offsets. {reading.Ask("where")} if "
                    + "they belong to several series");
        }

        if (local.UsedMarks)
        {
            reading.Notes.Add("The file's marks tell the two passes through the repeated hour apart.");
        }

        var times = local.Times;
        if (!times.Contains(LocalTimes.Skipped))
        {
            return times;
        }

        foreach (var row in Enumerable.Range(0, times.Length).Where(row => times[row] == LocalTimes.Skipped))
        {
            var others = Enumerable.Range(0, Body.Names.Count).Except(columns.All);
            if (times.Length == 1 || others.Any(column => CellKinds.Of(Body[row, column]) == CellKind.Number))
            {
                throw Body.Refusal(
                    row,
                    columns.Clock ?? columns.Hour ?? columns.Date,
                    $"the clocks in {Zone.Id} skip that time. {reading.Ask("timeZone", "UTC", "UTC+1")}, "
                        + "or whichever zone the file is in");
            }
        }

        Body = Body.Where(row => times[row] != LocalTimes.Skipped);
        return Body.RowCount > 0
            ? [.. times.Where(time => time != LocalTimes.Skipped)]
            : throw Reading.Refusal($"All its times are ones that the clocks in {Zone.Id} skip.");
    }
}
