using System.Text;
using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

public class DialectTests
{
    [Theory]
    [InlineData("t,v|2024-01-01,1.5|2024-01-02,-2")]
    [InlineData("sep=;|t;v|2024-01-01;1,5|2024-01-02;-2")]
    [InlineData("t,v|2024-01-01,\"1,5\"|2024-01-02,\"-2\"")]
    [InlineData("t   v|2024-01-01   1.5|2024-01-02  -2")]
    [InlineData("Plant \"North\", 5\" pipe|Exported,2025-03-01|Height,92||t,v|2024-01-01,1.5|2024-01-02,-2")]
    [InlineData("Report;;|2025-03-01;;|;;|;t;v|;2024-01-01;1,5|;;|;2024-01-02;\u22122|;Total;-0,5|1) provisional;;")]
    [InlineData("# a logger|# t,v|2024-01-01,1.5|# restarted|2024-01-02,-2")]
    [InlineData("t,v|2024-01-01,1.5|t,v|2024-01-02,-2")]
    [InlineData("t;v|;kW|2024-01-01;\u00A01,5 |2024-01-02;-2,0e0")]
    [InlineData("t,v|,€|2024-01-01,€1.5|2024-01-02,-€2")]
    [InlineData("2024-01-01,1.5|2024-01-02,-2")]
    [InlineData("v|1,5|-2")]
    [InlineData("1.5|-2")]
    [InlineData("Station;Cologne|Height;92||v;|1,5;|-2;||Source: invented")]
    [InlineData("name,v|a,1.5||\"b,|c\",-2|Total,-0.5")]
    public void A_table_is_found_in_each_of_its_spellings(string text) => Assert.Equal([1.5, -2], Series(text).Values);

    [Theory]
    [InlineData("1.234,5|987|1.000", new[] { 1234.5, 987, 1000 })]
    [InlineData("1,234.5|1,234,567|1.000", new[] { 1234.5, 1234567, 1 })]
    [InlineData("1 234,5|1\u00A0000|1\u202F000,25", new[] { 1234.5, 1000, 1000.25 })]
    [InlineData("1'234.5|.5|+3E2", new[] { 1234.5, 0.5, 300 })]
    [InlineData("(3.25)|3.25-|$-3|($1,000.50)|7 €|$ 2-", new[] { -3.25, -3.25, -3, -1000.5, 7, -2 })]
    [InlineData("0|-|n/e|-999|-999,0|NULL||-998|0,0", new[] { 0, Gap, Gap, Gap, Gap, Gap, Gap, -998, 0 })]
    public void Numbers_are_read_by_the_notation_of_their_column(string cells, double[] expected)
    {
        var text = "n;v|" + string.Join('|', cells.Split('|').Select((cell, row) => $"{row};{cell}"));

        Assert.Equal(expected, Series(text, "'column': 'v'").Values);
    }

    [Fact]
    public void A_mark_that_could_group_thousands_is_settled_by_another_column_or_by_the_user()
    {
        const string unclear = "v;w|1.234;1|2.500;2";

        Assert.Equal([1234, 2500], Series("v;w|1.234;0,5|2.500;2", "'column': 'v'").Values);
        Assert.Equal([1.234, 2.5], Series(unclear, "'column': 'v'", "'decimalMark': 'point'").Values);
        Assert.Equal([1234, 2500], Series(unclear, "'column': 'v'", "'decimalMark': 'comma'").Values);
        Assert.EndsWith("Give --decimal-mark point or comma.", Refusal(Open(unclear, "", Place.CommandLine).Inspect));
        Assert.EndsWith("Set \"Decimal mark\" to point or comma.", Refusal(Open(unclear, "", Place.Form).Inspect));
        Assert.EndsWith("Give \"decimalMark\": \"point\" or \"comma\".", Refusal(Open(unclear).Inspect));
    }

    [Fact]
    public void Whole_numbers_around_an_empty_cell_are_not_one_column_with_decimal_commas() =>
        Assert.Equal([4, 5, Gap], Series("n,v|1,4|2,5|3,", "'column': 'v'").Values);

    [Fact]
    public void Missing_marks_of_ones_own_replace_the_numeric_ones() => Assert.Equal(
        [Gap, -999, Gap, Gap], Series("v|-99|-999|off|-", table: "'missingMarks': ['-99', 'OFF']").Values);

    [Theory]
    [InlineData("windows-1252", "Preis [€/MWh] Süd", "")]
    [InlineData("windows-1250", "Łódź", "'encoding': 'windows-1250'")]
    [InlineData("utf-16BE", "Łódź €", "")]
    [InlineData("utf-32", "Łódź €", "")]
    public void Names_survive_their_encoding(string encoding, string name, string options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        var table = Open(Encoding.GetEncoding(encoding).GetBytes($"t;{name}\n2024-01-01;1,5"), options);

        Assert.Equal([name], table.Columns);
    }

    [Theory]
    [InlineData("PRICE [eur/mwh] de", 1)]
    [InlineData("price", 1)]
    [InlineData("Load", 2)]
    [InlineData("load_forecast", 2)]
    [InlineData("q1", 4)]
    [InlineData("column 3", 3)]
    public void A_column_is_found_by_enough_of_its_name(string name, double value) => Assert.Equal(
        [value], Series("Price [EUR/MWh] DE,Load forecast,q10,q1 low|1,2,3,4", $"'column': '{name}'").Values);

    [Theory]
    [InlineData("a b,a c|1,2", "several columns that \"a\" could mean")]
    [InlineData("a,b|x,1|y,2", "that is no column of numbers")]
    [InlineData("a,b|1,2|3|5,6", "Row 3 has 1 cell, but the others have 2")]
    [InlineData("a,b|1.5,2|,|5,6", "Row 3 is blank")]
    [InlineData("a,b|1,2|\"3,4|5,\"6\"|7,8", "Row 3 has a quotation mark")]
    [InlineData("n;a|1;0,5|2;1,25|3;1.5", "Row 4 has \"1.5\" under \"a\"; it must be a number such as 1234,5")]
    [InlineData("a|1|-3-|3", "Row 3 has \"-3-\"")]
    [InlineData("a|1|oops|3", "Row 3 has \"oops\"")]
    [InlineData("a|1|1e999|3", "Row 3 has \"1e999\"")]
    [InlineData("", "rows of values")]
    public void What_is_unclear_or_broken_is_refused(string text, string cause) =>
        Assert.Contains(cause, Refusal(() => Series(text, "'column': 'a'")));

    [Fact]
    public void An_inspection_counts_periods_and_says_what_it_left_out()
    {
        var table = Open("Title|t,v (kW),who|2024-01-01 00:00,4,a|2024-01-01 00:15,x,b|2024-01-01 00:45,0,c|"
            + "2024-01-01 01:00,2,c|2024-01-01 01:15,,d|Total,6,").Inspect();

        var column = Assert.Single(table.Columns);
        Assert.Equal((0.25, 2, 5, "who"), (table.PeriodHours, table.HeaderRow, table.RowCount, table.TextColumns[0]));
        Assert.Equal((6, 3, 0, 4, 2), (column.Count, column.MissingCount, column.Min, column.Max, column.Mean));
        Assert.Equal([(1, 2), (5, 1)], column.Gaps.Select(gap => (gap.FirstPeriod, gap.PeriodCount)));
        Assert.Equal(("kW", "2024-01-01 00:15"), (column.Unit, Utc(column.Gaps[0].Start)));
        Assert.Contains(table.Notes, note => note.Contains("Row 4 has \"x\""));
        Assert.Contains(table.Notes, note => note.Contains("from row 8: \"Total 6\""));
    }

    [Fact]
    public void A_table_that_is_no_series_can_be_had_as_plain_text() => Assert.Equal(
        "name\tmaxMw\tcurve\nCoal 1\t1200.5\t1:2 3:4\nGas\t5\t",
        Open("Units|name;maxMw;curve;|Coal 1;1.200,5;1:2 3:4;|Gas;5;;").ToTabbedText(withHeader: true));

    [Fact]
    public void Sizes_over_a_limit_are_refused()
    {
        Assert.Contains("over 64 MB", Refusal(() => Open(new byte[Limits.FileBytes + 1])));
        Assert.Contains("over 2,000 cells", Refusal(() => Open($"a{new string(',', 2000)}b|1,2")));
        Assert.Contains(
            "the limit is 2000000",
            Refusal(Open("t,v|1900-01-01 00:00:00,1|1900-01-01 00:00:01,1|2100-01-01 00:00:00,1").Inspect));
    }
}
