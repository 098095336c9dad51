using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using Microsoft.AspNetCore.Components.Forms;

namespace EnergyMesh.Dashboard.Data;

/// <summary>A file from the browser, and the user's corrections to how it is read. It is never stored.</summary>
public sealed class Upload
{
    internal const string FileTypes = ".csv,.tsv,.txt,.dat,.epw,.rdb,.xlsx,.xls";

    private readonly byte[] content;
    private readonly Dictionary<string, string> texts = [];
    private int version;

    internal Upload(string name, byte[] content) => (Name, this.content) = (name, content);

    internal string Name { get; }

    internal TableView Table { get; private set; } = new();

    internal ColumnView Column { get; private set; } = new();

    internal bool IsBusy { get; private set; }

    /// <summary>The period stands with the columns, but an irregular table needs it before it has any.</summary>
    internal IReadOnlyList<ReadingOption> TableControls => Table.Inspection is { Columns.Count: > 0 }
        ? ReadingOption.OfTable
        : [.. ReadingOption.OfTable, ReadingOption.Period];

    internal string this[string option] => texts.GetValueOrDefault(option, "");

    /// <exception cref="InvalidInputException">The file is too large, or did not arrive.</exception>
    internal static async Task<Upload> ReceiveAsync(IBrowserFile file)
    {
        if (file.Size > Limits.FileBytes)
        {
            throw new InvalidInputException("", $"It is over {Limits.FileBytes >> 20} MB, the limit for a table.");
        }

        try
        {
            var content = new byte[file.Size];
            await using var stream = file.OpenReadStream(Limits.FileBytes);
            await stream.ReadExactlyAsync(content);
            return new Upload(file.Name, content);
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            throw new InvalidInputException("", "It did not arrive whole. Choose it again.");
        }
    }

    /// <summary>Reads the table as a form would, in whose zone it is unless it names its own.</summary>
    /// <exception cref="InvalidInputException">It cannot be read.</exception>
    internal Task<TableFile> ReadAsync(string zone) =>
        Task.Run(() => TableFile.Read(content, new TableOptions(), Place.Form, Zones.Find(zone)));

    internal IEnumerable<string> SuggestionsFor(ReadingOption option) =>
        option.Name == "sheet" ? Table.Inspection?.Sheets ?? [] : option.Suggestions;

    internal Task SetAsync(string option, string text)
    {
        texts[option] = text;
        return RefreshAsync();
    }

    /// <summary>Reads again, off the page's thread. Of several readings under way, the last to start counts.</summary>
    internal async Task RefreshAsync()
    {
        var (mine, chosen, known) = (++version, new Dictionary<string, string>(texts), Table);
        IsBusy = true;
        var table = await Task.Run(() => ReadTable(chosen, known));
        var column = await Task.Run(() => ReadColumn(chosen, table));
        if (mine == version)
        {
            (Table, Column, IsBusy) = (table, column, false);
        }
    }

    private static ColumnView ReadColumn(Dictionary<string, string> chosen, TableView table)
    {
        if (table is not { File: { Columns: [var first, ..] columns } file, Inspection: { } inspection })
        {
            return new ColumnView();
        }

        // A column that never changes is a station's number or the like, and a poor first sight.
        var varying = columns.Where((_, i) => inspection.Columns[i].Min < inspection.Columns[i].Max);
        var key = columns.FirstOrDefault(
            name => name == chosen.GetValueOrDefault("column"), varying.FirstOrDefault(first));
        try
        {
            var options = ReadingOption.Parse<SeriesOptions>(chosen);
            options.Column = key;
            var series = file.ReadSeries(options);
            return new ColumnView(key, options, series.Unit, SeriesPreview.Of(series, file.Zone));
        }
        catch (InvalidInputException refusal)
        {
            return new ColumnView(key, Fault: refusal.Message);
        }
    }

    private TableView ReadTable(Dictionary<string, string> chosen, TableView known)
    {
        try
        {
            var options = ReadingOption.Parse<TableOptions>(chosen);
            if (options.Equals(known.Options))
            {
                return known;
            }

            var file = TableFile.Read(content, options, Place.Form);
            return new TableView(options, file, file.Inspect());
        }
        catch (InvalidInputException refusal)
        {
            return new TableView(Fault: refusal.Message);
        }
    }
}

/// <summary>The table as it was read, or why it was not.</summary>
internal sealed record TableView(
    TableOptions? Options = null, TableFile? File = null, TableInspection? Inspection = null, string? Fault = null);

/// <summary>The chosen column in the form that was asked for, or why it cannot have that form.</summary>
internal sealed record ColumnView(
    string? Key = null, SeriesOptions? Options = null, string Unit = "", Chart? Preview = null, string? Fault = null);
