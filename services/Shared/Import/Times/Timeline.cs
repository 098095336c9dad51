using EnergyMesh.Forecasting.V1;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>A table's rows in order of time, each at the start of its period.</summary>
internal sealed class Timeline
{
    // Loggers stamp their rows a little late or early.
    private const int JitterSeconds = 10;

    // The rows on either side of a span that help to tell its period.
    private const int NeighbourRows = 20;

    private readonly Body body;
    private readonly Reading reading;
    private readonly long[] times;
    private readonly long[]? ends;
    private readonly int[] rows;
    private readonly Step loneStep;
    private readonly LongerRows? longer;

    /// <summary>Takes over the array of times.</summary>
    public Timeline(Body body, long[] rowTimes, RowTimes source, Reading reading)
    {
        (this.body, this.reading, Zone) = (body, reading, source.Zone);
        times = rowTimes;
        rows = [.. Enumerable.Range(0, times.Length)];
        loneStep = Step.OfHours(source.HasClock ? 1 : 24);
        if (Enumerable.Range(1, times.Length - 1).Any(i => times[i] < times[i - 1]))
        {
            Array.Sort(times, rows);
            reading.Notes.Add("The rows were put in order of time.");
        }

        RoundToMinutes();
        if (source.StampsAtEnd && ReferenceEquals(body, source.Body))
        {
            ends = times;
            var part = LongerRows.Find(times, areEnds: true);
            var usual = part?.Short ?? Step.Of(times, Zone, null) ?? loneStep;
            times = [.. times.Select((end, i) => Start(end, part?.Contains(i) == true ? part.Long : usual))];
        }

        longer = LongerRows.Find(times, areEnds: false);

        long Start(long end, Step step) =>
            step.Calendar is null ? end - step.Seconds : new TimeGrid(end, step, Zone).Edge(-1);
    }

    public DateTimeZone Zone { get; }

    public static int CountBefore(long[] sorted, long time)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle] < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Rows outside the span are not looked at, so a fault in another year does not matter.</summary>
    /// <param name="span">The periods that are asked for.</param>
    /// <param name="margin">How many seconds before and after them are needed too.</param>
    public Placement Place(SeriesSpan span, long margin = 0)
    {
        var (from, to, expected) = (span.From - margin, span.To + margin, span.Step);
        var (first, end) = (CountBefore(times, from ?? long.MinValue), CountBefore(times, to ?? long.MaxValue));
        var step = StepOf(first, end, expected);
        var stepBefore = longer?.Contains(first - 1) == true ? longer.Long : step;
        if (first > 0 && new TimeGrid(times[first - 1], stepBefore, Zone).Edge(1) > from)
        {
            first = CountBefore(times, times[first - 1]);
        }

        if (first >= end)
        {
            throw Reading.Refusal(
                $"No row is between from and to; the rows run from {Show(times[0])} to {Show(times[^1])}.");
        }

        var grid = new TimeGrid(times[first], step, Zone);
        var stray = FirstBetweenSteps(first, end, grid);
        if (stray is not null || IsScattered(first, end, step, expected))
        {
            var near = Math.Max(0, first - NeighbourRows)..Math.Min(times.Length, end + NeighbourRows);
            var stamps = ends ?? times;
            var irregular = new IrregularRows(body, stamps[near], rows[near], ends is not null, reading);
            return irregular.Place(span, Choose) ?? throw Reading.Refusal(
                $"Row {body.LineOf(rows[stray!.Value])} is at {Show(stamps[stray.Value])}, between the steps of "
                    + $"{step} from {Show(stamps[first])}. {reading.Ask("periodHours")} to average the readings "
                    + "over time.");
        }

        grid.CountTo(times[end - 1] + 1);
        var (kept, periods, count) = (new int[end - first], new int[end - first], 0);
        for (var i = first; i < end; i++)
        {
            if (i > first && times[i] == times[i - 1])
            {
                ref var rival = ref kept[count - 1];
                rival = Choose(Math.Min(rival, rows[i]), Math.Max(rival, rows[i]), times[i]);
                continue;
            }

            kept[count] = rows[i];
            periods[count++] = (int)grid.IndexOf(times[i]);
        }

        Array.Resize(ref kept, count);
        Array.Resize(ref periods, count);
        var placed = new Placement(grid, kept, periods) { DuplicateCount = end - first - count };
        return step == longer?.Short ? longer.Spread(placed, times, longer.Describe(times, Show)) : placed;
    }

    private int? FirstBetweenSteps(int first, int end, TimeGrid grid)
    {
        for (var i = first + 1; i < end; i++)
        {
            var isNextStep = grid.Step.Calendar is null && times[i] - times[i - 1] == grid.Step.Seconds;
            if (!isNextStep && grid.Edge(grid.IndexOf(times[i])) != times[i])
            {
                return i;
            }
        }

        return null;
    }

    /// <summary>
    /// Irregular stamps all lie on steps of a minute or a second. On longer steps, the rows between are missing, unless
    /// the user asks for averages or the logger writes only changes.
    /// </summary>
    private bool IsScattered(int first, int end, Step step, Step? expected) => expected is not null
        && (reading.Publisher.LogsChanges
            || (expected.Seconds > step.Seconds && step.Calendar is null
                && (step.Seconds <= 60 || reading.Options.PeriodHours > 0)
                && IrregularRows.AreScattered(times.AsSpan(first..end), step)));

    /// <summary>A file may change its period, so the span's own rows decide, unless they are too few to tell.</summary>
    private Step StepOf(int first, int end, Step? expected)
    {
        if (longer is not null && first < end)
        {
            return longer.Contains(first) && longer.Contains(end - 1) ? longer.Long : longer.Short;
        }

        var own = Step.Of(times.AsSpan(first, Math.Max(0, end - first)), Zone, expected);
        if (own is not null && end - first >= 10)
        {
            return own;
        }

        var low = Math.Max(0, first - NeighbourRows);
        var high = Math.Min(times.Length, Math.Max(first, end) + NeighbourRows);
        var near = Step.Of(times.AsSpan(low..high), Zone, expected);
        var isFiner = own is null || (own.Seconds % near!.Seconds == 0 && own.Seconds != expected?.Seconds);
        return (isFiner ? near : own) ?? (loneStep.Calendar is null ? expected : null) ?? loneStep;
    }

    private int Choose(int upper, int lower, long time)
    {
        if (reading.Options.Duplicates != Duplicates.Unspecified || body.AreEqual(upper, lower))
        {
            return reading.Options.Duplicates == Duplicates.Last ? lower : upper;
        }

        var key = Enumerable.Range(0, body.Names.Count).FirstOrDefault(
            column => CellKinds.Of(body[upper, column]) == CellKind.Text
                && !body[upper, column].SequenceEqual(body[lower, column]),
            -1);
        throw Reading.Refusal(
            $"Row {body.LineOf(lower)} repeats the time of row {body.LineOf(upper)}, {Show(time)}, with other values. "
                + (key >= 0 ? $"{RowFilter.Advice(body, key, reading)} if the rows belong to several series. " : "")
                + $"{reading.Ask("duplicates", "first", "last")} to keep one"
                + (key >= 0 ? "." : $", or {reading.Place.Spell("where")} if the rows belong to several series."));
    }

    private void RoundToMinutes()
    {
        if (times.Any(time => time % 60 != 0)
            && times.All(time => Math.Abs(time - Nearest(time)) <= JitterSeconds)
            && Step.Commonest(times) >= 60 - JitterSeconds)
        {
            Array.ConvertAll(times, Nearest).CopyTo(times, 0);
            reading.Notes.Add("The times were rounded to whole minutes.");
        }

        static long Nearest(long time) => 60 * (long)Math.Round(time / 60.0);
    }

    private string Show(long time) => Clocks.Format(time, Zone);
}
