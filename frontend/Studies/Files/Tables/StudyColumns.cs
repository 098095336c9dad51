using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using NodaTime;

namespace EnergyMesh.Studies;

/// <summary>
/// Follows one study's references to columns, and reads each file once. The columns give the study the zone, the period
/// and the start that it leaves out.
/// </summary>
/// <param name="study">Has all its other fields by the time the columns are asked for.</param>
/// <param name="folder">The folder of the study file.</param>
/// <param name="note">Is told, once each, what was assumed of a file or done to a column.</param>
internal sealed class StudyColumns(Study study, string folder, Action<string> note)
{
    private const int MaxValues = MeshChannel.MaxMessageBytes / sizeof(double);

    private readonly Dictionary<(string Path, TableOptions Options), TableFile> tables = [];
    private readonly HashSet<string> noted = [];
    private DateTimeZone? zone;
    private long valueCount;

    /// <summary>Stops at the first fault, since one broken file would repeat it for each of its columns.</summary>
    /// <exception cref="InvalidInputException">A reference or its file is refused.</exception>
    public async Task<IReadOnlyList<double[]>> ReadAsync(
        IReadOnlyList<ColumnReference> references, CancellationToken cancellation)
    {
        zone = study.TimeZone.Length == 0 || references.Count == 0 ? null : Timeline.FindZone(study.TimeZone);
        var values = new Dictionary<string, double[]>();
        var kind = StudyClock.KindOf(study);
        foreach (var group in references.OrderBy(HasOwnDates).GroupBy<ColumnReference, IMessage>(
            reference => HasOwnDates(reference) ? reference.Owner : kind, ReferenceEqualityComparer.Instance))
        {
            var clock = new StudyClock(study, group.Key);
            var columns = new List<(ColumnReference Reference, ImportedSeries Series)>();
            foreach (var reference in group)
            {
                columns.Add((reference, await ReadAsync(reference, clock, cancellation)));
            }

            var window = clock.IsHistory ? Cover(columns, clock) : null;
            if (window is null)
            {
                RequireCommonStart(columns, clock);
            }

            foreach (var (reference, series) in columns)
            {
                values[reference.Path] = Under(
                    reference, () => series.Start is null || window is null ? [.. series.Values] : window.Fit(series));
                Count(reference, values[reference.Path].Length - series.Values.Count);
            }
        }

        return [.. references.Select(reference => values[reference.Path])];
    }

    private static T Under<T>(ColumnReference reference, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException refusal)
        {
            throw Under(reference, refusal);
        }
    }

    private static InvalidInputException Under(ColumnReference reference, InvalidInputException refusal) =>
        refusal.Violations[0].Field.Length > 0
            ? refusal.Under(reference.Path)
            : new InvalidInputException(reference.Path, $"cannot be read from {reference.File}. {refusal.Message}");

    /// <summary>A history within a plan, such as the wind that it is checked against, has a start of its own.</summary>
    private bool HasOwnDates(ColumnReference reference) =>
        reference.Owner != StudyClock.KindOf(study) && StudyClock.HasHistoryStart(reference.Owner.Descriptor);

    private async Task<ImportedSeries> ReadAsync(
        ColumnReference reference, StudyClock clock, CancellationToken cancellation)
    {
        try
        {
            var table = await OpenAsync(reference, cancellation);
            var options = reference.Series.Clone();
            options.PeriodHours = clock.PeriodHours;
            options.TargetUnit = Unit.OfField(reference.Field.Name)?.Symbol ?? "";
            var series = table.ReadSeries(options, zone);

            // A plan may be dated outside its file, to use last year's prices as they are.
            if (options.From.Length == 0 && series.Start is not null
                && clock.Start is { } start && start != series.Start
                && (clock.IsHistory || (start > series.Start && start < series.End)))
            {
                options.From = Clocks.Format(start.Seconds, zone!);
                if (start > series.Start)
                {
                    note($"{reference.Path}: The values before the study's start, {options.From}, were left out.");
                }

                series = table.ReadSeries(options, zone);
            }

            if (series.Start is not null)
            {
                clock.FillPeriod(series.PeriodHours);
            }

            var notes = table.Notes.Select(text => $"{reference.File}: {text}")
                .Concat(series.Notes.Select(text => $"{reference.Path}: {text}"));
            notes.Where(noted.Add).ToList().ForEach(note);
            Count(reference, series.Values.Count);
            return series;
        }
        catch (InvalidInputException refusal) when (refusal.Violations[0].Field != reference.Path)
        {
            throw Under(reference, refusal);
        }
    }

    private async Task<TableFile> OpenAsync(ColumnReference reference, CancellationToken cancellation)
    {
        var key = (Path: Path.Combine(folder, reference.File), Options: reference.Table);
        if (!tables.TryGetValue(key, out var table))
        {
            var content = await InputFile.ReadAsync(key.Path, cancellation);
            tables[key] = table = TableFile.Read(content, key.Options, Place.Json, zone, cancellation);
        }

        if (zone is null && table.Zone is { } first)
        {
            zone = first;
            var isNamed = first.MinOffset != first.MaxOffset;
            study.TimeZone = isNamed && !HasOwnDates(reference) ? first.Id : "";
        }

        return table;
    }

    private void Count(ColumnReference reference, int added)
    {
        valueCount += added;
        if (valueCount > MaxValues)
        {
            throw new InvalidInputException(
                reference.Path, $"brings the study to over {MaxValues} numbers, which is the limit.");
        }
    }

    private SeriesWindow? Cover(List<(ColumnReference Reference, ImportedSeries Series)> columns, StudyClock clock)
    {
        var timed = columns.FindAll(column => column.Series.Start is not null);
        if (timed.Count == 0)
        {
            return null;
        }

        var all = timed.ConvertAll(column => column.Series);
        var window = Under(timed[^1].Reference, () => SeriesWindow.Over(all, clock.Start, zone!));
        window = clock.CountsDays && clock.Start is null ? window.FromMidnight() : window;
        clock.FillStart(window.Start);
        clock.FillProfileZone();
        return window;
    }

    // A plan's series are matched by position, so files that begin at different times would be paired wrongly.
    private void RequireCommonStart(List<(ColumnReference Reference, ImportedSeries Series)> columns, StudyClock clock)
    {
        var timed = columns.FindAll(column => column.Series.Start is not null);
        var implied = timed.FindAll(column => column.Reference.Series.From.Length == 0);
        foreach (var (reference, series) in implied.Where(column => column.Series.Start != implied[0].Series.Start))
        {
            throw Under(reference, new InvalidInputException(
                "",
                $"It begins at {Clocks.Format(series.Start.Seconds, zone!)}, but {implied[0].Reference.File} begins at "
                    + $"{Clocks.Format(implied[0].Series.Start.Seconds, zone!)}. "
                    + "Give from, to say where the series begins."));
        }

        if (timed is [var (_, first), ..] && first.Start.ToDateTime().Year is > 1900 and < 2199)
        {
            clock.FillStart(first.Start);
        }
    }
}
