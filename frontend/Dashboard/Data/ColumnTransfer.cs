using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;
using NodaTime;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace EnergyMesh.Dashboard.Data;

/// <summary>
/// Puts columns into a form. The first sets the form's clock. Once the form has series of the user's own, their clock
/// holds: a new column is resampled to it, a history grows to cover both, and a plan takes just its own periods.
/// Series with a period length of their own, such as a valley's inflows, fix only the start. The outcome names every
/// value that is left out or replaced.
/// </summary>
internal sealed class ColumnTransfer
{
    private const string Training = "forecastTraining";
    private const int MaxValues = MeshChannel.MaxMessageBytes / sizeof(double);

    private readonly StudyDraft draft;
    private readonly SeriesTarget target;
    private readonly TableFile table;
    private readonly FormClock clock;
    private readonly Study example;
    private readonly Study study;
    private readonly List<SeriesTarget> own;
    private readonly List<SeriesTarget> invented;
    private readonly ILookup<bool, SeriesTarget> sharesPeriods;
    private readonly List<string> notes = [];

    private ColumnTransfer(StudyDraft draft, SeriesTarget target, TableFile table)
    {
        (this.draft, this.target, this.table, clock) = (draft, target, table, new FormClock(draft, target));
        example = target.View.ExampleStudy();
        var beside = draft.ShownFields.Select(SeriesTarget.Of).OfType<SeriesTarget>()
            .Where(other => other.RunsBeside(target) && (target.IsNamed || other.Field.Path != target.Field.Path))
            .ToLookup(other => draft.IsHeld(other.Field) || draft[other.Field.Path] != other.Field.Read(example));
        (own, invented) = ([.. beside[true]], [.. beside[false].Where(other => draft[other.Field.Path] != "")]);
        sharesPeriods = own.ToLookup(other =>
            other.Field.PeriodScope == target.Field.PeriodScope || !(HasOwnPeriod(other) || HasOwnPeriod(target)));
        study = draft.Part([.. clock.Fields, .. own.Select(other => other.Field)]);
    }

    private DateTimeZone Zone => table.Zone ?? DateTimeZone.Utc;

    private List<RepeatedField<double>> OwnLists =>
        [.. own.SelectMany(other => other.Lists(study)).Where(list => list.Count > 1)];

    /// <returns>What was done, in words.</returns>
    /// <exception cref="InvalidInputException">The columns do not fit the form, which stays as it was.</exception>
    public static string Send(
        StudyDraft draft, SeriesTarget target, TableFile table, IReadOnlyList<string> columns, SeriesOptions options) =>
        new ColumnTransfer(draft, target, table).Send(columns, options.Clone());

    private static InvalidInputException Refusal(string cause) => new("", cause);

    private static int PeriodsBefore(ImportedSeries series, Timestamp time) =>
        (int)Math.Round((time.Seconds - series.Start.Seconds) / (3600 * series.PeriodHours));

    private bool HasOwnPeriod(SeriesTarget series) =>
        series.Field.PeriodScope != series.Scope && draft[$"{series.Field.PeriodScope}.periodHours"].Trim() != "";

    private int LongestOf(IEnumerable<SeriesTarget> some) =>
        some.SelectMany(other => other.Lists(study)).Select(list => list.Count).Where(count => count > 1)
            .DefaultIfEmpty().Max();

    private string Send(IReadOnlyList<string> columns, SeriesOptions options)
    {
        if (columns.Count == 0)
        {
            throw Refusal("It has no column of numbers.");
        }

        var entries = new OwnEntries(draft, example);
        if (target.IsNamed && target.Remove(study, columns) is > 0 and var replaced)
        {
            notes.Add($"It replaces {Words.Count(replaced, "column")} of the same name.");
        }

        var count = LongestOf(sharesPeriods[true]);
        var start = OwnLists.Count > 0 ? clock.Start(study, Zone) : null;
        var all = Read(columns, options, count);
        var first = all[0];
        RequireOverlap(first, start, isDated: options.From.Length > 0);
        var window = first.Start is null ? null : Window(first, start, count, isDated: options.From.Length > 0);
        var values = all.ConvertAll(series => (series.Name, Values: window?.Fit(series) ?? [.. series.Values]));
        RequireNoGap(values, window);
        var padded = Pad(window, start);
        List<string> paths = [target.Field.Path, .. padded];
        target.Write(study, values, table.HasHeader);

        // Nothing can fail from here on.
        if (window is not null && !clock.IsFixed && (start is null || target.IsHistory))
        {
            paths.AddRange(clock.Set(study, window.Start, window.PeriodHours, Zone));
        }
        else if (window is not null && !clock.IsFixed && count == 0)
        {
            paths.AddRange(clock.SetPeriod(study, window.PeriodHours));
        }

        notes.AddRange(all.SelectMany(series => series.Notes).Concat(table.Notes).Distinct());
        if (window is not null && !target.IsHistory)
        {
            NoteWhatIsLeftOut(first, window);
        }

        if (count > 0 && !clock.IsFixed && (start is null || window is null))
        {
            notes.Add($"{(window is null ? "The file" : "The form")} had no times, so it is matched by position.");
        }

        ForgetExamplesPlant();
        draft.Receive(study, [.. paths, .. DropInvented(values[0].Values.Length)]);
        draft.Reveal(target.Field);

        // Padding and a further column change a field's text, but lose nothing.
        List<string> grown = target.IsNamed ? [target.Field.Path, .. padded] : padded;
        notes.AddRange(entries.Losses(except: grown.Select(path => draft.FieldAt(path)!)));
        var from = window is null ? "" : $" of {Clocks.Length(window.PeriodHours)} from {Show(window.Start)}";
        return $"{target.Field.Label} has {Words.Count(values[0].Values.Length, "period")}{from}. "
            + string.Join(' ', notes);
    }

    private List<ImportedSeries> Read(IReadOnlyList<string> columns, SeriesOptions given, int count)
    {
        var options = given.Clone();
        options.TargetUnit = target.Unit?.Symbol ?? "";
        if ((count > 0 || clock.IsFixed || table.Zone is null) && clock.PeriodHours(study) is > 0 and var hours)
        {
            options.PeriodHours = hours;
        }

        var (all, total) = (new List<ImportedSeries>(), 0L);
        foreach (var column in columns)
        {
            options.Column = column;
            all.Add(table.ReadSeries(options));
            total += Math.Max(count, all[^1].Values.Count);
            if (total > MaxValues)
            {
                throw Refusal($"That makes over {MaxValues:N0} numbers, the limit for a study.");
            }
        }

        return all;
    }

    private void RequireOverlap(ImportedSeries series, Timestamp? start, bool isDated)
    {
        if (series.Start is null || start is null || (isDated && !target.IsHistory))
        {
            return;
        }

        // Series that only touch are not apart: measurements may end where the weather to forecast from begins.
        var count = LongestOf(own);
        var endsBefore = target.IsHistory ? series.End < start : series.End <= start;
        if (endsBefore || series.Start.Seconds > start.Seconds + (count * 3600 * series.PeriodHours))
        {
            throw Refusal(
                $"It runs from {Show(series.Start)} to {Show(series.End)}, but the form's other series cover "
                    + $"{Words.Count(count, "period")} from {Show(start)}. Clear those"
                    + (target.IsHistory ? " first." : ", or set \"From\" to use other dates all the same."));
        }
    }

    private void NoteWhatIsLeftOut(ImportedSeries series, SeriesWindow window)
    {
        var before = PeriodsBefore(series, window.Start);
        var after = series.Values.Count - before - window.Count;
        if (before > 0)
        {
            notes.Add($"Left out: {Words.Count(before, "period")} before the form's start.");
        }

        if (after > 0)
        {
            var lists = sharesPeriods[true].Where(other => LongestOf([other]) > 0);
            var limits = Field.Labels(lists.Select(other => other.Field));
            notes.Add(
                $"Left out: {Words.Count(after, "period")} beyond the end of {limits}. To keep all, clear that and "
                    + "send the column again.");
        }

        if (sharesPeriods[false].FirstOrDefault(one => HasOwnPeriod(one) && LongestOf([one]) > 0) is { } input)
        {
            var inputClock = new FormClock(draft, input);
            var hours = LongestOf([input]) * inputClock.PeriodHours(draft.Part([.. inputClock.Fields]));
            if (hours < (window.Count - 0.5) * window.PeriodHours)
            {
                notes.Add(
                    $"That is {window.Count * window.PeriodHours:G6} hours, but “{input.Field.Label}” covers only "
                        + $"{hours:G6}. Fit it again with more “Periods ahead”, or shorten the plan.");
            }
        }
    }

    private SeriesWindow Window(ImportedSeries series, Timestamp? start, int count, bool isDated)
    {
        var (hours, length) = (series.PeriodHours, series.Values.Count);
        if (!target.IsHistory)
        {
            if (isDated && start is not null && start != series.Start)
            {
                notes.Add($"The plan still begins at {Show(start)}, as its other series do.");
            }

            var from = start is not null && !isDated ? start : series.Start;
            var rest = length - PeriodsBefore(series, from);
            return new SeriesWindow(from, hours, start is null || count == 0 ? rest : count, Zone);
        }

        var others = new ImportedSeries { Start = start, PeriodHours = hours, Values = { new double[count] } };
        var midnight = Instant.FromUnixTimeSeconds(series.Start.Seconds).InZone(Zone).Date.AtStartOfDayInZone(Zone);
        var window = SeriesWindow.Over(start is null ? [series] : [series, others], null, Zone);
        window = target.Root == Training && window.Start != start ? window.FromMidnight() : window;
        return clock.CountsDays
            ? window.InWholeDays(start ?? new Timestamp { Seconds = midnight.ToInstant().ToUnixTimeSeconds() })
            : window;
    }

    private void RequireNoGap(List<(string Name, double[] Values)> columns, SeriesWindow? window)
    {
        foreach (var (name, values) in columns.Where(column => !target.IsHistory && column.Values.Any(double.IsNaN)))
        {
            var gap = Array.FindIndex(values, double.IsNaN);
            var when = window is null ? $"period {gap + 1}" : Show(window.TimeAt(gap));
            throw Refusal(
                $"“{Violations.Excerpt(name)}” has no value for {when}, and a plan needs one for every period. "
                    + "Set \"From\" and \"To\" to leave the gap out, or \"Fill\" to close it.");
        }
    }

    /// <summary>Lengthens the form's other histories to the window.</summary>
    private List<string> Pad(SeriesWindow? window, Timestamp? start)
    {
        if (window is null || start is null || !target.IsHistory)
        {
            return [];
        }

        var padded = own.FindAll(other => other.Lists(study).Any(list => list.Count > 1));
        foreach (var list in OwnLists)
        {
            var values = window.Fit(new() { Start = start, PeriodHours = window.PeriodHours, Values = { list } });
            list.Clear();
            list.AddRange(values);
        }

        notes.Add("It is lined up in time with the form's other series.");
        return padded.ConvertAll(other => other.Field.Path);
    }

    /// <summary>
    /// The example's invented history must never be paired with a real one. Its plan is a fair start.
    /// </summary>
    private IEnumerable<string> DropInvented(int length)
    {
        var others = invented.Where(other => other.Field.Path != target.Field.Path).ToList();
        var unfit = others.FindAll(other => target.IsHistory || other.Lists(example).Any(list =>
            list.Count != length && (list.Distinct().Count() > 1 || other.Field is SeriesField { SetsLength: true })));
        if (unfit.Count > 0)
        {
            var labels = Field.Labels(unfit.Select(other => other.Field));
            notes.Add($"The example's {labels} did not go with it, and {(unfit.Count > 1 ? "were" : "was")} cleared.");
        }

        var hasItsName = draft.FieldAt("name") is not null && draft["name"] == example.Name;
        return [.. unfit.Select(other => other.Field.Path), .. hasItsName ? ["name"] : Array.Empty<string>()];
    }

    // The example's capacity would spoil a real history unseen, and its few folds and members leave the fan too narrow.
    private void ForgetExamplesPlant()
    {
        string[] names = target.Root == Training && own.Count == 0 && invented.Count > 0
            ? ["capacityKw", "modelName", "foldCount", "memberCount"]
            : [];
        var untouched = names.Select(name => draft.FieldAt($"{Training}.{name}")!)
            .Where(field => draft[field.Path] == field.Read(example)).ToList();
        untouched.ForEach(field => draft[field.Path] = "");
        if (untouched.Count > 0)
        {
            notes.Add($"Cleared the example's {Field.Labels(untouched)}.");
        }
    }

    private string Show(Timestamp time) => InspectionWords.Time(time, Zone);
}
