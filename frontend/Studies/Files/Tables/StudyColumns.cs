using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using NodaTime;

namespace EnergyMesh.Studies;

/// <summary>Follows one study's references to columns, and reads each file once.</summary>
/// <param name="study">Has its time zone and its period by the time a column is asked for.</param>
/// <param name="folder">The folder of the study file.</param>
internal sealed class StudyColumns(Study study, string folder)
{
    private readonly Dictionary<string, CsvTable> tables = [];
    private (string File, Instant Time)? impliedStart;

    private DateTimeZone Zone
    {
        get
        {
            try
            {
                return Timeline.FindZone(study.TimeZone);
            }
            catch (InvalidInputException refusal)
            {
                throw new InvalidInputException("", $"needs the study's time zone, but {refusal.Message}");
            }
        }
    }

    /// <summary>Null for a kind without periods, and for a length that its service is going to refuse.</summary>
    private double? PeriodHours =>
        Study.Descriptor.FindFieldByNumber((int)study.KindCase)?.Accessor.GetValue(study) is IMessage kind
        && kind.Descriptor.FindFieldByName("period_hours")?.Accessor.GetValue(kind) is double hours and > 0
            ? hours
            : null;

    /// <exception cref="InvalidInputException">The reference or its file is refused.</exception>
    public async Task<double[]> ReadAsync(ColumnReference reference, CancellationToken cancellation)
    {
        var zone = Zone;
        var (from, to) = (Bound("from", reference.From, zone), Bound("to", reference.To, zone));
        if (from >= to)
        {
            throw new InvalidInputException(
                "to", $"is {reference.To}; it must be after from, {reference.From}, since it is not included.");
        }

        try
        {
            var table = await OpenAsync(reference.File, zone, cancellation);
            var column = table.FindColumn(reference.Column);
            if (table.Times is null)
            {
                return from is null && to is null
                    ? table.Numbers(column, [.. Enumerable.Range(0, table.RowCount)])
                    : throw new InvalidInputException("", "It has no times, so leave out from and to.");
            }

            var grid = TimeGrid.Of(table, zone, from, to, PeriodHours);
            if (from is null)
            {
                RequireCommonStart(reference.File, grid.Start, zone);
            }

            return table.Numbers(column, grid.Rows);
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException("", $"cannot be read from {reference.File}. {refusal.Message}");
        }
    }

    private static Instant? Bound(string field, string? text, DateTimeZone zone) => text is null
        ? null
        : IsoTime.Parse(text.Trim(), zone) switch
        {
            [var only] => only,
            null => throw new InvalidInputException(
                field, $"is \"{Violations.Excerpt(text)}\"; it must be {IsoTime.Expected}."),
            _ => throw new InvalidInputException(
                field, $"is {text}, which the clocks in {zone.Id} skip or repeat; give it with its offset."),
        };

    private async Task<CsvTable> OpenAsync(string file, DateTimeZone zone, CancellationToken cancellation)
    {
        var path = Path.Combine(folder, file);
        if (!tables.TryGetValue(path, out var table))
        {
            tables[path] = table = new CsvTable(await InputFile.ReadAsync(path, cancellation), zone);
        }

        return table;
    }

    // Series are matched by position, so files that begin at different times would be paired wrongly, unnoticed.
    private void RequireCommonStart(string file, Instant start, DateTimeZone zone)
    {
        var first = impliedStart ??= (file, start);
        if (first.Time != start)
        {
            throw new InvalidInputException(
                "",
                $"It begins at {IsoTime.Format(start, zone)}, but {first.File} begins at "
                    + $"{IsoTime.Format(first.Time, zone)}. Give from, to say where the series begins.");
        }
    }
}
