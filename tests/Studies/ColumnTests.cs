using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies.Tests;

/// <summary>In these tables a bar ends a line, and in the JSON a single quote stands for a double one.</summary>
public sealed class ColumnTests : IDisposable
{
    private const double Gap = double.NaN;
    private const string Hours = "t,mw|2024-01-01T00:00Z,1|2024-01-01T01:00Z,2|2024-01-01T02:00Z,3";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("t,mw|2024-01-01T00:00:00Z,1.5|2024-01-01T01:00:00.000Z,-2|")]
    [InlineData("\uFEFFt; MW |2024-01-01 01:00;1,5|2024-01-01 02:00;-2||")]
    [InlineData("|t\ta, b\tmw|2024-01-01 00:00:00+00:00\tx\t1.5||2024-01-01T03:00+0200\t\t-2e0")]
    [InlineData("\"t;\",\"mw\",|2024-01-01T01:00Z, \"-2\",|2024-01-01T00:00Z, 1.5")]
    [InlineData("mw,t|-2,2024-01-01T01:00Z|1.5,2024-01-01T00:00Z")]
    [InlineData("mw|1.5|-2|")]
    [InlineData("hour;mw|1;1.5|2;-2")]
    public async Task A_table_is_read_in_each_of_its_spellings(string csv) =>
        Assert.Equal(new[] { 1.5, -2 }, await ColumnAsync(csv));

    [Theory]
    [InlineData("'from': '2024-01-01T01:00Z'", new double[] { 2, 3 })]
    [InlineData("'to': '2024-01-01 03:00'", new double[] { 1, 2 })]
    [InlineData("'from': '2024-01-01 02:00', 'to': '2024-01-01 03:00'", new double[] { 2 })]
    [InlineData("'from': '2024-01-01', 'to': '2024-01-01T04:00Z'", new[] { Gap, 1, 2, 3, Gap })]
    public async Task From_is_included_and_to_is_not(string span, double[] expected) =>
        Assert.Equal(expected, await ColumnAsync(Hours, span));

    [Theory]
    [InlineData("t,mw|2024-01-01 00:00,1|2024-01-01 01:00,|2024-01-01 03:00,NaN|2024-01-01 05:00,0")]
    [InlineData("n,mw|1,1|2,|3,n/a|4,NULL|5,#N/A|6,0")]
    public async Task What_is_missing_is_not_zero(string csv) =>
        Assert.Equal(new[] { 1, Gap, Gap, Gap, Gap, 0 }, await ColumnAsync(csv));

    [Fact]
    public async Task Irregular_readings_are_averaged_into_the_periods_of_the_study() =>
        Assert.Equal(new[] { 1, 2, 3, 3.5 }, await ColumnAsync(Hours + "|2024-01-01T03:45Z,5"));

    [Fact]
    public async Task The_days_on_which_the_clocks_change_have_23_and_25_hours()
    {
        const string csv = "t,mw|2024-03-31 01:00,1|2024-03-31 03:00,2|2024-10-27 02:00,3|2024-10-27 02:00,4";

        var spring = await ColumnAsync(csv, "'from': '2024-03-31', 'to': '2024-04-01'");
        var autumn = await ColumnAsync(csv, "'from': '2024-10-27', 'to': '2024-10-28'");

        Assert.Equal([Gap, 1, 2, .. Enumerable.Repeat(Gap, 20)], spring);
        Assert.Equal([Gap, Gap, 3, 4, .. Enumerable.Repeat(Gap, 21)], autumn);
    }

    [Theory]
    [InlineData(Hours + "|2024-01-01T01:00Z,7", "", "Row 5 repeats the time of row 3, 2024-01-01T02:00:00+01")]
    [InlineData(Hours + "||2024-01-01T03:00Z,4 kW", "", "Row 6 has \"4 kW\" under \"mw\"; it must be a number")]
    [InlineData(Hours + "|2024-01-01T03:00Z,1,5", "", "Row 5 has 3 cells, but the header names 2")]
    [InlineData(Hours + "|2024-01-01T03:00Z,\"4", "", "Row 5 has a quotation mark")]
    [InlineData(Hours + "|Total,6|2024-01-01T03:00Z,4", "", "Row 5 has \"Total\" under \"t\"; it must be a date")]
    [InlineData("t,mw|01/02/2024 00:00,1", "", "Give \"dayFirst\": true or false.")]
    [InlineData(Hours, "'from': '2025-01-01'", "No row is between from and to; the rows run from 2024-01-01T01")]
    [InlineData(Hours, "'to': '2199-01-01', 'from': '1900-01-01'", "the limit is 2000000")]
    [InlineData("t,mw|2024-03-31 02:00,1", "", "the clocks in Europe/Berlin skip that time")]
    [InlineData("t,mw|2024-10-27 00:00,1|2024-10-27 05:00,1|2024-10-27 02:00,2", "", "Europe/Berlin repeat that time")]
    [InlineData("n;mw|1;1.234|2;987", "", "Row 2 has \"1.234\" under \"mw\"; that mark could group thousands")]
    [InlineData("mw|1", "'from': '2024-01-01'", "has no times")]
    [InlineData("n,mwh|1,2", "", "It has no column \"mw\". Did you mean mwh?")]
    [InlineData("mw|1||2", "", "Row 3 is blank")]
    [InlineData("mw,mw|1,2", "", "several columns")]
    [InlineData("mw", "", "rows of values")]
    [InlineData("GIF\u0001\0\0", "", "not text")]
    public async Task A_fault_in_a_table_is_refused_by_field_file_and_cause(string csv, string span, string cause)
    {
        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => ColumnAsync(csv, span));

        Assert.StartsWith("hydroWind.demandMw cannot be read from a.csv. ", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Theory]
    [InlineData("'from': '1/2/2024'", "from")]
    [InlineData("'from': '2024-10-27 02:30'", "from")]
    [InlineData("'from': '2024-01-01', 'to': '2024-01-01'", "to")]
    public async Task A_bad_span_is_refused_by_field(string span, string field)
    {
        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => ColumnAsync(Hours, span));

        Assert.Equal($"hydroWind.demandMw.{field}", Assert.Single(refusal.Violations).Field);
    }

    [Fact]
    public async Task A_constant_takes_the_length_of_a_column_and_faults_outside_the_span_do_not_matter()
    {
        Write("a.csv", Hours + "|2024-01-01T05:10Z,broken");

        var study = await ReadAsync(
            "'pricePerMwh': 7, 'demandMw': {'file': 'a.csv', 'column': 'mw', 'to': '2024-01-01T03:00Z'}");

        Assert.Equal([7, 7, 7], study.HydroWind.PricePerMwh);
    }

    [Theory]
    [InlineData("b.csv", "but a.csv begins at 2024-01-01T01:00:00+01. Give from")]
    [InlineData("c.csv", "c.csv\" does not exist")]
    public async Task A_second_file_must_exist_and_begin_with_the_first(string file, string cause)
    {
        Write("a.csv", Hours);
        Write("b.csv", Hours.Replace("2024", "2023").Replace("mw", "price"));

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => ReadAsync(
            $"'demandMw': {{'file': 'a.csv', 'column': 'mw'}}, "
                + $"'pricePerMwh': {{'file': '{file}', 'column': 'price'}}"));

        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public async Task An_upload_never_opens_a_path()
    {
        var path = Write("a.csv", Hours).Replace('\\', '/');
        var json = $$"""{"hydroWind": {"demandMw": {"file": "{{path}}", "column": "mw"} } }""";
        using var upload = new MemoryStream(Encoding.UTF8.GetBytes(json));

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(
            () => StudyFile.ReadAsync(upload, TestContext.Current.CancellationToken));

        Assert.StartsWith("hydroWind.demandMw names a file, which a server never opens.", refusal.Message);
    }

    private async Task<double[]> ColumnAsync(string csv, string span = "")
    {
        Write("a.csv", csv);
        return [.. (await ReadAsync($"'demandMw': {{'file': 'a.csv', 'column': 'mw', {span}}}")).HydroWind.DemandMw];
    }

    private Task<Study> ReadAsync(string fields)
    {
        var json = $"{{'hydroWind': {{{fields}, 'periodHours': 1}}, 'timeZone': 'Europe/Berlin'}}";
        return StudyFile.ReadAsync(Write("study.json", json.Replace('\'', '"')), TestContext.Current.CancellationToken);
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text.Replace("|", "\r\n"));
        return path;
    }
}
