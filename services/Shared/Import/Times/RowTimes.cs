using NodaTime;

namespace EnergyMesh.Import;

/// <summary>Decides in which zone a table's times are and which end of a period they mark, and applies that.</summary>
internal sealed class RowTimes
{
    private readonly Reading reading;
    private readonly TimeColumns columns;

    /// <param name="body">The rows.</param>
    /// <param name="columns">Their time columns.</param>
    /// <param name="titles">The text above the table.</param>
    /// <param name="fallback">The zone if neither the options nor the file name one.</param>
    /// <param name="reading">The options.</param>
    public RowTimes(Body body, TimeColumns columns, IEnumerable<string> titles, DateTimeZone fallback, Reading reading)
    {
        (Body, this.columns, this.reading) = (body, columns, reading);
        var written = new WrittenTimes(body, columns, reading);
        var clues = Zones.Clues(body, columns, [.. titles]);
        var (given, stated) = (Given(), Zones.Stated(clues));
        HasClock = written.HasClock;
        var isLocal = written.IsInstant.Contains(false);
        var isWholeDays = !HasClock && PeriodColumns.Find(body).Count == 0;
        Zone = given ?? (isLocal && !isWholeDays ? stated : null) ?? fallback;
        if (columns.Hour is not null)
        {
            NumberedPeriods.AddTo(written, body, columns, Zone, reading);
        }

        if (isLocal && !isWholeDays)
        {
            ExplainZone(written, given, stated, Zones.Vague(clues));
        }

        var endIsNamed = TimeColumns.NamesEnd(body.Names[columns.Clock ?? columns.Date]);
        StampsAtEnd = reading.Options.HasStampsAtEnd
            ? reading.Options.StampsAtEnd
            : HasClock && columns.Hour is null && (written.EndsAt24 || endIsNamed);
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

    private void ExplainZone(WrittenTimes written, DateTimeZone? given, DateTimeZone? stated, string? vague)
    {
        if (given is null && stated is null)
        {
            if (Zone.MinOffset == Zone.MaxOffset && HasClock)
            {
                ClockChanges.RequireNone(written.Times, reading);
            }

            if (vague is not null && Zone == DateTimeZone.Utc)
            {
                throw Reading.Refusal(
                    $"It says {Reading.Quote(vague)} of its times, which does not settle their zone. "
                        + $"{reading.Ask("timeZone")}: a name such as America/New_York, or an offset such as UTC-5.");
            }

            reading.Notes.Add($"The times name no zone, and were read as {Zone.Id}. {reading.Ask("timeZone")} if not.");
        }
        else if (stated is not null && stated.Id != Zone.Id)
        {
            reading.Notes.Add($"The file says that its times are in {stated.Id}, but they were read as {Zone.Id}.");
        }
    }

    /// <summary>Monthly values are often dated by the last day of their month.</summary>
    private long[] Days(long[] walls)
    {
        var areMonthEnds = walls.Length > 1 && !StampsAtEnd && walls.All(wall => Clocks.Wall(wall + 86_400).Day == 1);
        return Array.ConvertAll(walls, wall =>
            Clocks.At(areMonthEnds ? Clocks.Wall(wall).With(DateAdjusters.StartOfMonth) : Clocks.Wall(wall), Zone));
    }

    private long[] Instants(WrittenTimes written)
    {
        // The period before a change may end at 02:00 on the old clock or at 03:00 on the new one.
        var local = new LocalTimes(written, Zone, lead: 0);
        if (StampsAtEnd && !local.IsClean && new LocalTimes(written, Zone, lead: 1) is { IsClean: true } oldClock)
        {
            local = oldClock;
        }

        if (local is { RepeatedRow: { } repeated, IsOrdered: false })
        {
            throw Body.Refusal(
                repeated, columns.Date, $"the clocks in {Zone.Id} repeat that time. Sort the rows, or give offsets");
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
