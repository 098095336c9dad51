namespace EnergyMesh.Import;

/// <summary>
/// The first or the last part of a table whose period changes, as that of Europe's prices did from an hour to a
/// quarter-hour. Read on the short periods alone, its rows would be mostly gaps.
/// </summary>
/// <param name="First">The first of its rows, in order of time.</param>
/// <param name="End">The row after its last.</param>
/// <param name="Long">Its period.</param>
/// <param name="Short">The period of the other rows.</param>
internal sealed record LongerRows(int First, int End, Step Long, Step Short)
{
    // Fewer steps in a row may be missing rows or stray ones. A short day has 23 hours.
    private const int LeastSteps = 20;
    private const int LongestSeconds = 3600;

    public int Parts => (int)(Long.Seconds / Short.Seconds);

    /// <summary>Null for a table with one period. The times are in order, and mark starts or else ends.</summary>
    public static LongerRows? Find(long[] times, bool areEnds)
    {
        var usual = Step.Gaps(times).Where(gap => gap.Value >= LeastSteps && gap.Key <= LongestSeconds).ToList();
        if (usual.Count < 2)
        {
            return null;
        }

        var least = usual.Min(gap => gap.Key);
        var steps = Enumerable.Range(0, times.Length - 1).Where(i => times[i + 1] - times[i] == least).ToList();
        var (head, tail, shift) = (steps[0], steps[^1] + 1, areEnds ? 1 : 0);
        return Part(times.AsSpan(..(head + 1)), 0, head + shift)
            ?? Part(times.AsSpan(tail..), tail + shift, times.Length);

        LongerRows? Part(ReadOnlySpan<long> part, int first, int end) =>
            Step.Gaps(part) is var gaps && Step.Commonest(part) is <= LongestSeconds and { } step
            && gaps[step] >= LeastSteps && step % least == 0 && gaps.Keys.All(gap => gap % step == 0)
                ? new LongerRows(first, end, new Step(step), new Step(least))
                : null;
    }

    public bool Contains(int row) => row >= First && row < End;

    public string Describe(long[] times, Func<long, string> show) => First == 0
        ? $"Its period changes from {Long} to {Short} at {show(times[End])}."
        : $"Its period changes from {Short} to {Long} at {show(times[First])}.";

    /// <summary>Gives each of its rows all the short periods that it stands for.</summary>
    public Placement Spread(Placement placed, long[] times, string note)
    {
        var (from, to) = (times[First], times[End - 1]);
        var all = placed.Rows.Zip(placed.Periods).SelectMany(row =>
        {
            var parts = placed.Grid!.Edge(row.Second) is var time && time >= from && time <= to ? Parts : 1;
            return Enumerable.Range(row.Second, parts).Select(period => (Row: row.First, Period: period, Parts: parts));
        }).ToList();
        return all.Count == placed.Rows.Length ? placed : placed with
        {
            Rows = [.. all.Select(one => one.Row)],
            Periods = [.. all.Select(one => one.Period)],
            Change = (note, [.. all.Select(one => one.Parts)]),
        };
    }
}
