using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using Google.Protobuf.WellKnownTypes;
using NodaTime;

namespace EnergyMesh.Studies;

/// <summary>How a table was read, in the same words in every front end.</summary>
public sealed class InspectionWords(TableInspection table)
{
    private const int MostGapsNamed = 3;

    private readonly DateTimeZone zone = Zones.Find(table.TimeZone) ?? DateTimeZone.Utc;

    public static IReadOnlyList<string> Headings { get; } =
        ["Column", "Unit", "Periods", "Missing", "Min", "Mean", "Max"];

    public string Headline => table.Start is null
        ? $"{Columns} in {Words.Count(table.RowCount, "row")}, without times."
        : $"{Columns}, in periods of {Clocks.Length(table.PeriodHours)} from {Time(table.Start)} to {Time(table.End)}.";

    public IReadOnlyList<Figure> Facts =>
    [
        .. new Figure[]
        {
            table.Sheets.Count > 0
                ? new("Sheet", table.Sheet, table.Sheets.Count > 1 ? $"of {table.Sheets.Count}" : "")
                : new("Text", $"{table.Encoding},", $"parted by {Separator}"),
            new("Layout", table.Publisher),
            new("Table", table.TableCount > 1 ? $"{table.Table}" : "", $"of {table.TableCount}"),
            new("Header", $"{Header},", $"above {Words.Count(table.RowCount, "row")}"),
            new("Decimal mark", table.DecimalMark),
            new("Times", string.Join(" and ", table.TimeColumns), $"in {table.TimeZone}, {Stamps}"),
            new("Not numbers", string.Join(", ", table.TextColumns)),
        }.Where(fact => fact.Value.Length > 0),
    ];

    private string Columns => $"{Words.Count(table.Columns.Count, "column")} of numbers";

    private string Header => table.HeaderRow > 0 ? $"row {table.HeaderRow}" : "none";

    private string Stamps =>
        table.DayRows ? "one row a day" : $"marking the {(table.StampsAtEnd ? "end" : "start")} of each period";

    private string Separator => table.Separator switch
    {
        "," => "commas",
        ";" => "semicolons",
        "tab" or "space" => $"{table.Separator}s",
        var other => other,
    };

    /// <summary>A column's row under <see cref="Headings"/>.</summary>
    public static IReadOnlyList<string> Cells(ColumnInspection column) =>
    [
        column.Label.Length > 0 ? $"{column.Name} ({column.Label})" : column.Name,
        column.Unit,
        $"{column.Count:N0}",
        $"{column.MissingCount:N0}",
        .. new[] { column.Min, column.Mean, column.Max }.Select(value => column.HasMean ? Number(value) : "-"),
    ];

    public string Gaps(ColumnInspection column)
    {
        var named = column.Gaps.Take(MostGapsNamed).Select(gap => $"{Words.Count(gap.PeriodCount, "period")} from "
            + (gap.Start is null ? $"period {gap.FirstPeriod + 1}" : Time(gap.Start)));
        var unnamed = column.GapCount - MostGapsNamed;
        var more = unnamed > 0 ? $"; and {Words.Count(unnamed, "more gap")}" : "";
        return column.GapCount == 0 ? "no gaps." : $"missing for {string.Join("; ", named)}{more}.";
    }

    public static string Time(Timestamp time, DateTimeZone zone) =>
        Timeline.Label(Instant.FromUnixTimeSeconds(time.Seconds).InZone(zone).ToOffsetDateTime());

    private string Time(Timestamp time) => Time(time, zone);

    private static string Number(double value) => Math.Abs(value) is >= 1e4 and < 1e15 ? $"{value:N0}" : $"{value:G5}";
}
