using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

/// <summary>Most of these tables hold the values 1 and 2, in the hours from midnight on 13 February 2024.</summary>
public class LayoutTests
{
    private const string Rows = "2024-02-13 00:00,1,7|2024-02-13 01:00,2,8";

    [Theory]
    [InlineData(",Wind,Solar|time,Actual,Actual|" + Rows, "Wind Actual")]
    [InlineData(",Wind,|time,Actual,Forecast|" + Rows, "Actual")]
    [InlineData(",Wind,|time,Actual,Forecast|" + Rows, "Wind Actual")]
    [InlineData("Time,Wind,Wind|,Avg,Max|" + Rows, "Wind Avg")]
    [InlineData("Time,Wind,Wind|,Avg,Max|" + Rows, "Avg")]
    [InlineData(",PV,Load|Zeit,kW,kW|" + Rows, "PV")]
    [InlineData("region,DE,FR|variable,load,load|unit,MW,MW|utc_timestamp,,|" + Rows, "DE load")]
    [InlineData("TIMESTAMP,Power,Wind|TS,kW,m/s|,Avg,Smp|" + Rows, "Power [kW]")]
    [InlineData(",SN 1,SN 1|,2130,2130|,Power,Yield|,Analog,Counter|yyyy-MM-dd HH:mm,kW,kWh|" + Rows, "Power")]
    [InlineData("datetime,a,b|20d,14n,14n|" + Rows, "a")]
    [InlineData("January|t,a,b|,kW,kW|2024-02-13 00:00,1,7||February|t,a,b|,kW,kW|2024-02-13 01:00,2,8", "a")]
    [InlineData("2024,2,13,0,1,7|2024,2,13,1,2,8", "column 5")]
    [InlineData("7 20240213 0000 1|7 20240213 0100 2|7 20240213 0100 2", "column 4")]
    [InlineData("2024 44 2 13 0 1|2024 44 2 13 1 2", "column 6")]
    [InlineData("Date (HE),a|02/13/2024 01,1|02/13/2024 02,2", "a")]
    [InlineData("from,height|1961-01-01,73|1974-06-01,50||t,a,c|" + Rows, "a")]
    [InlineData(
        "Day,Local End,UTC End,a|2024-02-12,2024-02-12 19:00,2024-02-13 01:00,1|"
            + "2024-02-12,2024-02-12 20:00,2024-02-13 02:00,2",
        "a")]
    [InlineData("date,hour,start,a|2024-02-12,17,2024-02-13T00:00Z,1|2024-02-12,18,2024-02-13T01:00Z,2", "a")]
    [InlineData("date,hour,sent,a|2024-02-13,1,2024-02-12T12:00Z,1|2024-02-13,2,2024-02-12T12:00Z,2", "a")]
    [InlineData("date,time,a|20240213,0,1|20240213,100,2", "a")]
    [InlineData("YY MM DD hh mm a|2024 02 13 00 00 1|2024 02 13 01 00 2", "a")]
    [InlineData("t,a|2024 02 13 00:00,1|2024 02 13 01:00,2", "a")]
    [InlineData("Prices for 13.02.2024|Published,2024-02-12|hour,a|1,1|2,2", "a")]
    [InlineData("Date:,2024-02-13||time,a|00:00,1|01:00,2", "a")]
    [InlineData("time,a|Tuesday 13 February 2024|00:00,1|01:00,2", "a")]
    [InlineData("name,2024-02-13 00:00,2024-02-13 01:00|a,1,2|b,7,8", "a")]
    [InlineData("Load on 2024-02-13|,00:00,01:00,02:00,03:00|a,1,2,,|b,7,8,,", "a")]
    [InlineData("t,b,,t,a|2024-01-01 00:00,7,,2024-02-13 00:00,1|2024-01-01 00:15,8,,2024-02-13 01:00,2", "a")]
    [InlineData("t,b|2024-01-01,7|2024-01-02,8||Hourly|t,a,c|" + Rows, "a")]
    [InlineData("t,a,c|" + Rows + "|t,b|2024-01-01,7|2024-01-02,8", "a")]
    [InlineData("t,a,c|" + Rows + "||month,mean|1,5|2,6", "a")]
    [InlineData("t,now|2024-05-01 12:15,3||t,a,c|" + Rows, "a")]
    [InlineData("day,created,a|2024-02-13,2024-02-13T00:00Z,1|2024-02-13,2024-02-13T01:00Z,2", "a")]
    [InlineData("local,time_utc,a|2024-02-12 19:00,2024-02-13 00:00,1|2024-02-12 20:00,2024-02-13 01:00,2", "a")]
    public void A_layout_is_read_without_help(string text, string column) => AssertHours(text, column, "");

    [Theory]
    [InlineData("Station,North,Coast|" + Rows, "column 2", "'header': false")]
    [InlineData("t,a,b|x,y,z|more,words,here|" + Rows, "a", "'headerRow': 1")]
    [InlineData("t,a,b|2024-02-13 00:00,1,7|oops,0,0|2024-02-13 01:00,2,8", "a", "'skipRows': ['3']")]
    [InlineData("hour,a|1,1|2,2", "a", "'date': '2024-02-13'")]
    [InlineData("From 2024-02-12 to 2024-02-13|hour,a|1,1|2,2", "a", "'date': '2024-02-13'")]
    [InlineData("Month,Day,Hour,a|2,13,0,1|2,13,1,2", "a", "'year': 2024")]
    [InlineData("p,q,a|20240213,0000,1|20240213,0100,2", "a", "'timeColumn': 'p; q'")]
    [InlineData("p,q,r,s,a|2024,2,13,1,1|2024,2,13,2,2", "a", "'timeColumn': 'p,q,r,s'")]
    [InlineData("date,Hour Ending,a|2024-02-13,1,1|2024-02-13,2,2", "a", "'stampsAtEnd': true")]
    [InlineData("A|t,a,b|2024-02-13 00:00,5,5|2024-02-13 01:00,5,5||B|t,a,b|" + Rows, "a", "'table': 2")]
    [InlineData(
        "t,k,a|2024-02-13 00:00,x;y=1,1|2024-02-13 01:00,x;y=1,2|2024-02-13 01:00,x,9", "a", "'where': 'k=x;y=1'")]
    [InlineData(
        "t,k,m,a|2024-02-13 00:00,x,p,1|2024-02-13 01:00,x,p,2|2024-02-13 01:00,x,q,9|2024-02-13 01:00,y,p,9",
        "a",
        "'where': 'k=x; m=p'")]
    [InlineData(
        "HourUTC,HourDK,a|2024-02-13 00:00,2024-02-13 01:00,1|2024-02-13 01:00,2024-02-13 02:00,2", "a", Berlin)]
    public void An_option_settles_a_layout(string text, string column, string options) =>
        AssertHours(text, column, options);

    [Theory]
    [InlineData("A|t,a,b|" + Rows + "||B|t,a,b|" + Rows, "Give \"table\": 1 or 2")]
    [InlineData("t,a,b|2024-02-13 00:00,1,7|Sensor,offline,|2024-02-13 01:00,2,8", "Give \"skipRows\": 3")]
    [InlineData("t,k,a|2024-02-13,x,1|2024-02-13,y,2", "Give \"where\": \"k=x\" or \"k=y\"")]
    [InlineData("t,a|2024-02-13,1|2024-02-14,1,5", "Give \"skipRows\": 3")]
    public void A_refusal_names_the_way_forward(string text, string advice) =>
        Assert.Contains(advice, Refusal(() => Series(text, "'column': 'a'")));

    [Theory]
    [InlineData("Exported,2025-03-01|hour,a|1,1|2,2")]
    [InlineData("From 2024-02-12 to 2024-02-13|hour,a|1,1|2,2")]
    [InlineData("Prices for 01/02/2024|hour,a|1,1|2,2")]
    public void A_date_that_may_not_be_that_of_the_rows_is_not_taken(string text)
    {
        var table = Open(text).Inspect();

        Assert.Null(table.Start);
        Assert.Contains(table.Notes, note => note.Contains("Give \"date\""));
    }

    [Fact]
    public void A_date_and_a_small_number_parted_by_a_space_are_two_cells() =>
        Assert.Equal([12, 15], Series("day v|2024-02-13 12|2024-02-14 15").Values);

    [Fact]
    public void A_row_of_times_may_end_with_the_next_midnight() => Assert.Equal(
        [1, 2, 3, 4, 5], Series("Load 2024-02-13,00:00,06:00,12:00,18:00,00:00|a,1,2,3,4,5").Values);

    [Fact]
    public void Each_caption_dates_the_rows_under_it()
    {
        var series = Series("13.02.2024|hour;a|23;1|24;2||14.02.2024|hour;a|1;3|2;4", "'column': 'a'");

        Assert.Equal("2024-02-13 22:00", Utc(series.Start));
        Assert.Equal([1, 2, 3, 4], series.Values);
    }

    [Theory]
    [InlineData("31/03/2024", 23, "{0}", "2024-03-30 23:00")]
    [InlineData("27/10/2024", 25, "HE {0}", "2024-10-26 22:00")]
    [InlineData("26/10/2025", 100, "H{1}Q{2}", "2025-10-25 22:00")]
    public void Series_in_rows_count_through_a_short_or_long_day(string day, int count, string label, string start)
    {
        var numbers = Enumerable.Range(1, count).ToList();
        var header = string.Join(';', numbers.Select(n => string.Format(label, n, (n + 3) / 4, ((n - 1) % 4) + 1)));
        var row = string.Join(';', numbers);
        var text = $"Issued 01/01/2020;{day}||Node;Type;{header}|North;Price;{row}|North;Loss;{row.Replace('1', '7')}";

        var named = Series(text, "'column': 'North Price'", Berlin);
        var filtered = Series(text, "'column': 'value'", Berlin + ", 'where': 'Node=North; Type=Price'");

        Assert.Equal(start, Utc(named.Start));
        Assert.Equal(numbers.Select(n => (double)n), named.Values);
        Assert.Equal(named.Values, filtered.Values);
    }

    [Fact]
    public void Days_in_columns_are_one_series_and_each_can_still_be_had_alone()
    {
        const string text = "time,2024-02-13,2024-02-14|00:00,1,3|12:00,2,4";

        Assert.Equal([1, 2, 3, 4], Series(text).Values);
        Assert.Equal([3, 4], Series(text, "'column': '2024-02-14'").Values);
        Assert.Equal(["2024-02-13", "2024-02-14"], Open(text, "'seriesInRows': false").Columns);
    }

    [Theory]
    [InlineData("", 1997)]
    [InlineData("'year': 2030", 2030)]
    public void The_months_of_a_typical_year_run_on(string options, int year)
    {
        int[] years = [1997, 1988, 2003, 2003, 1991, 1992, 1999, 1985, 2001, 1996, 1997, 1990];
        var hours = Enumerable.Range(0, 8760).Select(hour => new DateTime(2001, 1, 1).AddHours(hour)).ToList();
        Func<DateTime, string>[] spellings =
        [
            time => $"{years[time.Month - 1]}-{time:MM-dd},{time:HH}:00",
            time => $"{years[time.Month - 1]}-{time:MM-dd},{time.Hour + 1}:00",
            time => $"{years[time.Month - 1]}-{time:MM-dd},{time.Hour + 1}",
        ];

        foreach (var spell in spellings)
        {
            var series = Series($"date,hour,a|{string.Join('|', hours.Select((time, i) => $"{spell(time)},{i}"))}", "",
                options + (options.Length > 0 ? ", " : "") + "'missingMarks': ['none']");

            Assert.Equal($"{year}-01-01 00:00", Utc(series.Start));
            Assert.Equal(Enumerable.Range(0, 8760).Select(i => (double)i), series.Values);
        }
    }

    [Fact]
    public void Months_that_are_years_apart_are_no_typical_year() =>
        Assert.Equal(15, Series("t,a|2020-01,1|2021-02,2|2021-03,3").Values.Count);

    private static void AssertHours(string text, string column, string options)
    {
        var series = Series(text, $"'column': '{column}'", options);

        Assert.Equal(("2024-02-13 00:00", 1), (Utc(series.Start), series.PeriodHours));
        Assert.Equal([1, 2], series.Values);
    }
}
