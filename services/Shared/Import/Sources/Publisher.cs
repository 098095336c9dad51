using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NodaTime;

namespace EnergyMesh.Import;

/// <summary>What is true of a publisher's files, although they do not say it. The user's options come first.</summary>
/// <param name="Name">Who it is, as a note names it.</param>
/// <param name="Signature">
/// A pattern that the top of its files matches in any case, with a comma between cells and no blank rows. A group named
/// hours or seconds captures the offset of the file's times from UTC, and one named longitude gives it for solar time.
/// </param>
internal sealed record Publisher(string Name, string Signature)
{
    // The longest preamble, that of a USGS file with many sites, has about a hundred rows.
    private const int TopRows = 150;
    private const int TopCharacters = 20_000;

    /// <summary>Stands for all others, of whom nothing is known.</summary>
    public static Publisher Unknown { get; } = new("", "");

    public string Zone { get; init; } = "";

    public bool? DayFirst { get; init; }

    public bool StampsAtEnd { get; init; }

    /// <summary>Whether a stamp lies inside its period, as 00:10 stands for the hour from midnight.</summary>
    public bool StampsWithinPeriod { get; init; }

    /// <summary>Whether a row is written only when the value changes, so that a long silence is no gap.</summary>
    public bool LogsChanges { get; init; }

    /// <summary>Whether its months may come from different years.</summary>
    public bool HasTypicalYears { get; init; }

    public string[] MissingMarks { get; init; } = [];

    public KnownColumn[] Columns { get; init; } = [];

    public static Publisher Of(Sheet sheet)
    {
        var rows = new StringBuilder();
        for (var row = 0; row < Math.Min(sheet.RowCount, TopRows) && rows.Length < TopCharacters; row++)
        {
            if (!sheet.IsBlank(row))
            {
                rows.AppendJoin(',', Enumerable.Range(0, sheet.UsedWidth(row)).Select(i => Plain(sheet, row, i)));
                rows.Append('\n');
            }
        }

        var top = rows.ToString(0, Math.Min(rows.Length, TopCharacters));
        foreach (var publisher in Publishers.All)
        {
            var signature = new Regex(publisher.Signature, RegexOptions.Multiline | RegexOptions.IgnoreCase);
            if (signature.Match(top) is { Success: true } match)
            {
                var seconds = (3600 * Captured(match, "hours")) ?? Captured(match, "seconds")
                    ?? (Captured(match, "longitude") is { } degrees ? 3600 * Math.Round(degrees / 15) : null);
                return seconds is { } offset && Zones.OfOffset(offset) is { } zone
                    ? publisher with { Zone = zone.Id }
                    : publisher;
            }
        }

        return Unknown;
    }

    public DateTimeZone? FindZone() => Zone.Length == 0 ? null : Zones.Find(Zone);

    public KnownColumn? Column(string name) =>
        Array.Find(Columns, known => Regex.IsMatch(name, $"^({known.Name})$", RegexOptions.IgnoreCase));

    /// <summary>A cell as its publisher wrote it, before a spreadsheet changed its spaces or its notation.</summary>
    private static string Plain(Sheet sheet, int row, int column)
    {
        var cell = sheet[row, column];
        var isDigits = !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9');
        return !isDigits && (NumberSyntax.Parse(cell, '.') ?? NumberSyntax.Parse(cell, ',')) is { } number
            ? $"{number}"
            : sheet.Text(row, column).Replace('\u00A0', ' ');
    }

    private static double? Captured(Match match, string group) =>
        double.TryParse(match.Groups[group].Value, CultureInfo.InvariantCulture, out var number) ? number : null;
}

/// <summary>Columns of a publisher whose names do not say enough.</summary>
/// <param name="Name">A pattern for the whole name.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Label">What the column holds. It can be asked for by this too.</param>
/// <param name="Missing">The number that means no value in this column alone.</param>
internal sealed record KnownColumn(string Name, string Unit, string Label = "", double? Missing = null);
