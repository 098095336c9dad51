using System.Buffers.Binary;
using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

public class WorkbookTests
{
    private static readonly DateTime Day = new(2024, 2, 1);

    private static readonly (string, object?[][]) Cover = ("About", [["Invented figures"], ["Version", 3]]);

    [Fact]
    public void Dates_times_and_numbers_are_taken_as_the_cells_hold_them()
    {
        var table = Open(Xlsx.Of(Cover, ("Data",
        [
            ["Meter 7"],
            [],
            ["Date", "Time", "Power (kW)"],
            [Day, TimeSpan.FromMinutes(1430), 1.234],
            [Day.AddDays(1), TimeSpan.Zero, null],
            [Day.AddDays(1), TimeSpan.FromMinutes(10), 0],
            ["Total", null, 1.234],
        ])));

        var (inspection, series) = (table.Inspect(), table.ReadSeries(new()));

        Assert.Equal(("Data", 3, "2024-02-01 23:50"), (inspection.Sheet, inspection.HeaderRow, Utc(series.Start)));
        Assert.Equal(["About", "Data"], inspection.Sheets);
        Assert.Equal([1.234, Gap, 0], series.Values);
    }

    [Fact]
    public void A_workbook_that_counts_from_1904_has_times_of_day_too()
    {
        var day = Day.AddDays(-1462);
        object?[][] rows = [["Date", "Time", "v"], [day, TimeSpan.Zero, 1], [day, TimeSpan.FromHours(1), 2]];

        var series = Open(Xlsx.Of(countsFrom1904: true, ("Data", rows))).ReadSeries(new());

        Assert.Equal(("2024-02-01 00:00", 1), (Utc(series.Start), series.PeriodHours));
        Assert.Equal([1, 2], series.Values);
    }

    [Fact]
    public void A_column_that_several_sheets_have_needs_its_sheet()
    {
        var content = Xlsx.Of(
            ("North", [["t", "v"], [Day, 1]]), ("South", [["t", "v", "w"], [Day.AddHours(1), 2, 3]]));

        Assert.Equal([2], Open(content, "'sheet': 'south'").ReadSeries(new() { Column = "v" }).Values);
        Assert.Equal([3], Open(content).ReadSeries(new() { Column = "w" }).Values);
        Assert.EndsWith("\"North\" or \"South\".", Refusal(() => Open(content).ReadSeries(new() { Column = "v" })));
        Assert.Contains("one of \"North\", \"South\"", Refusal(() => Open(content, "'sheet': 'West'")));
    }

    [Fact]
    public void A_fault_in_the_longest_sheet_is_not_a_reason_to_read_another() => Assert.StartsWith(
        "In sheet \"Data\": Row 2 has \"01/02/2024\"",
        Refusal(() => Open(Xlsx.Of(Cover, ("Data", [["t", "v"], ["01/02/2024", 1], ["02/02/2024", 2]])))));

    [Fact]
    public void A_workbook_that_is_cut_short_or_unpacks_too_far_is_refused()
    {
        var content = Xlsx.Of(Cover);
        Assert.Contains("damaged", Refusal(() => Open(content[..^40])));

        // The unpacked length stands 24 bytes into an entry of the archive's directory.
        var entry = content.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(content.AsSpan(entry + 24), Limits.UnpackedBytes + 1);
        Assert.Contains("unpacks to over 256 MB", Refusal(() => Open(content)));
    }
}
