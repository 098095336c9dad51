using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("2024-02-13T15:30:00.000Z")]
    [InlineData("2024-02-13 16:30+01:00")]
    [InlineData("2024-02-13T10:30-0500")]
    [InlineData("2024-02-13 21:00:00 +05:30")]
    [InlineData("2024/2/13 15:29:59.9999")]
    [InlineData("13.02.2024 16:30 MEZ")]
    [InlineData("13.2.24, 15:30 Uhr")]
    [InlineData("13/02/2024 16:30 (UTC+1)")]
    [InlineData("2/13/2024 3:30:00 PM")]
    [InlineData("13-Feb-24 15:30")]
    [InlineData("Tue, 13 Feb 2024 15:30:00 GMT")]
    [InlineData("February 13, 2024 3:30 pm")]
    [InlineData("13. Februar 2024 15:30")]
    [InlineData("202402131530")]
    [InlineData("20240213T153000Z")]
    [InlineData("20240213:1530")]
    [InlineData("13.02.2024 15:30 - 13.02.2024 15:45")]
    [InlineData("2024-02-13T15:30Z/2024-02-13T15:45Z")]
    [InlineData("13.2.2024 15.30")]
    [InlineData("13/02/2024 15h30")]
    [InlineData("2024年2月13日 15:30")]
    [InlineData("45335,6458333333")]
    [InlineData("1707838200")]
    [InlineData("1707838200000")]
    public void A_time_is_read_in_each_of_its_spellings(string stamp) =>
        Assert.Equal("2024-02-13 15:30", Utc(Series($"time;v|{stamp};1").Start));

    [Theory]
    [InlineData("Date;Start;End;v|13.02.2024;23:00;00:00;1|14.02.2024;00:00;01:00;2", 1, "2024-02-13 23:00")]
    [InlineData("Datum bis;Datum von;v|2024-02-14;2024-02-13;1|2024-02-15;2024-02-14;2", 24, "2024-02-13 00:00")]
    [InlineData("t,v|2024-02-13 00:00-01:00,1|2024-02-13 01:00-02:00,2", 1, "2024-02-13 00:00")]
    [InlineData("t,v|2024-02-13 00:00-01:00,1|2024-02-13 01:00-01:00,2", 1, "2024-02-13 01:00")]
    [InlineData("t,v|2024-02-13 24:00,1|2024-02-14 01:00,2", 1, "2024-02-13 23:00")]
    [InlineData("Interval End,v|2024-02-13 00:15,1|2024-02-13 00:30,2", 0.25, "2024-02-13 00:00")]
    [InlineData("date,hour,v|2024-02-13,24,1|2024-02-14,1,2", 1, "2024-02-13 23:00")]
    [InlineData("date,hour,v|2024-02-13,23,1|2024-02-14,0,2", 1, "2024-02-13 23:00")]
    [InlineData("date,period,v|2024-02-13,47,1|2024-02-13,48,2", 0.5, "2024-02-13 23:00")]
    [InlineData("Year,Month,Day,Hour,Minute,v|2024,2,13,5,0,1|2024,2,13,5,30,2", 0.5, "2024-02-13 05:00")]
    [InlineData(";Hours;v|13-02-2024;22 - 23;1|13-02-2024;23 - 00;2", 1, "2024-02-13 22:00")]
    [InlineData("# place,YYYYMMDD,HH,v|a,20240213,1,1|a,20240213,2,2", 1, "2024-02-13 00:00")]
    [InlineData("t,v|2024-03-31T00:00+01:00,1|2024-04-01T00:00+02:00,2", 24, "2024-03-31 00:00")]
    [InlineData("year,day,v|2024,366,1|2025,1,2", 24, "2024-12-31 00:00")]
    [InlineData("month,v|2024-01,1|2024-02,2", 730.5, "2024-01-01 00:00")]
    [InlineData(",v|2024-04-30,1|2024-05-31,2", 730.5, "2024-04-01 00:00")]
    [InlineData("t,v|2024-02-13 01:00,2|2024-02-13 00:00,1", 1, "2024-02-13 00:00")]
    [InlineData("t,v|2024-02-13 00:00:02,1|2024-02-13 00:09:58,2", 1.0 / 6, "2024-02-13 00:00")]
    [InlineData("t,v|2024-02-13 00:00,1|2024-02-13 01:00,2|2024-02-13 01:00,2", 1, "2024-02-13 00:00")]
    [InlineData("t (CET/CEST),v|2024-07-01 00:00,1|2024-07-01 01:00,2", 1, "2024-06-30 22:00")]
    [InlineData("Time zone: UTC+2|t,v|2024-01-01 02:00,1|2024-01-01 03:00,2", 1, "2024-01-01 00:00")]
    [InlineData("Data;Ora;v|20240213;24;1|20240213;24;1|20240214;1;2", 1, "2024-02-13 23:00")]
    [InlineData("Date;Heure;v|13/02/2024;23h00;1|14/02/2024;00h00;2", 1, "2024-02-13 23:00")]
    [InlineData("Datum;Zeit (MEZ);v|27.10.2024;2A:00;1|27.10.2024;2B:00;2", 1, "2024-10-27 00:00")]
    [InlineData("Datum;Zeit;v|13.02.2024;05:00;1|;06:00;2", 1, "2024-02-13 05:00")]
    [InlineData("t (EST/EDT),v|2024-07-01 00:00,1|2024-07-01 01:00,2", 1, "2024-07-01 04:00")]
    [InlineData("t,Time Zone,v|2024-07-01 00:00,PDT,1|2024-07-01 01:00,PDT,2", 1, "2024-07-01 07:00")]
    [InlineData(
        "utc_offset,timezone|7200,Europe/Berlin||t,v|2024-07-01T02:00,1|2024-07-01T03:00,2", 1, "2024-07-01 00:00")]
    [InlineData("t;v [MWh] Originalauflösungen|13.02.2024 01:00;1|13.02.2024 02:00;2", 1, "2024-02-13 00:00")]
    public void Each_layout_of_times_gives_its_period_and_start(string text, double hours, string start)
    {
        var series = Series(text);

        Assert.Equal((hours, start), (series.PeriodHours, Utc(series.Start)));
        Assert.Equal([1, 2], series.Values);
    }

    [Theory]
    [InlineData("2024-03-31", "00:00 01:00 03:00 04:00", "", "2024-03-30 23:00")]
    [InlineData("2024-10-27", "01:00 02:00 02:00 03:00", "", "2024-10-26 23:00")]
    [InlineData("2024-10-27", "02:00 02:30 02:00 02:30", "", "2024-10-27 00:00")]
    [InlineData("2024-03-31", "01:00 02:00 04:00 05:00", ", 'stampsAtEnd': true", "2024-03-30 23:00")]
    [InlineData("2024-03-31", "01:00 03:00 04:00 05:00", ", 'stampsAtEnd': true", "2024-03-30 23:00")]
    [InlineData("2024-10-27", "02:00 03:00 03:00 04:00", ", 'stampsAtEnd': true", "2024-10-26 23:00")]
    [InlineData("2024-10-27", "02:00 02:00 03:00 04:00", ", 'stampsAtEnd': true", "2024-10-26 23:00")]
    public void Local_times_run_on_through_a_change_of_the_clocks(string day, string clocks, string more, string start)
    {
        var rows = clocks.Split(' ').Select((clock, i) => $"{day} {clock},{i}").ToList();

        foreach (var ordered in new[] { rows, [.. Enumerable.Reverse(rows)] })
        {
            var series = Series($"t,v|{string.Join('|', ordered)}", table: Berlin + more);
            Assert.Equal(start, Utc(series.Start));
            Assert.Equal([0, 1, 2, 3], series.Values);
        }
    }

    [Fact]
    public void Rows_sorted_by_their_wall_time_have_each_repeated_stamp_twice() => Assert.Equal(
        [0, 1, 2, 3],
        Series("t,v|2024-10-27 02:00,0|2024-10-27 02:00,2|2024-10-27 02:30,1|2024-10-27 02:30,3", "", Berlin).Values);

    [Theory]
    [InlineData("2024-03-31", 23)]
    [InlineData("2024-10-27", 25)]
    public void Numbered_hours_count_through_a_short_or_long_day(string day, int count)
    {
        var hours = Enumerable.Range(1, count);
        var rows = string.Join('|', hours.Select(hour => $"{day},{hour},{hour}"));

        var series = Series($"date,hour,v|{rows}", "", Berlin);

        Assert.Equal(hours.Select(hour => (double)hour), series.Values);
    }

    [Theory]
    [InlineData("year,day,HR|2024,1,3|2024,2,5")]
    [InlineData("Day-ahead load|45000|45001")]
    [InlineData("Real-time load|45000|45001")]
    public void Values_that_could_be_times_are_values_under_another_name(string text) =>
        Assert.Equal(2, Series(text).Values.Count);

    [Fact]
    public void A_date_holds_for_the_empty_cells_under_it()
    {
        var series = Series("d;t;v|13.02.2024;21:00;1|;22:00;2|;23:00;3|14.02.2024;00:00;4|;02:00;6");

        Assert.Equal("2024-02-13 21:00", Utc(series.Start));
        Assert.Equal([1, 2, 3, 4, Gap, 6], series.Values);
    }

    [Theory]
    [InlineData("Local time,v|2024-07-01 01:00,1")]
    [InlineData("t (EST),v|2024-07-01 01:00,1")]
    [InlineData("Time zone: AEST|t,v|2024-07-01 01:00,1")]
    [InlineData("t,tz,v|2024-07-01 01:00,IST,1")]
    public void Times_in_a_zone_that_is_only_hinted_at_are_not_taken_for_utc(string text)
    {
        Assert.Contains("does not settle their zone. Give \"timeZone\"", Refusal(() => Series(text)));
        Assert.Equal("2024-07-01 06:00", Utc(Series(text, table: "'timeZone': 'UTC-5'").Start));
    }

    [Fact]
    public void Days_stay_days_in_a_zone_whose_clocks_change()
    {
        var series = Series("d,v|2024-03-30,1|2024-03-31,2|2024-04-01,3|2024-04-03,4", "'from': '2024-03-31'", Berlin);

        Assert.Equal([2, 3, Gap, 4], series.Values);
        Assert.Equal(("2024-03-30 23:00", "2024-04-03 22:00"), (Utc(series.Start), Utc(series.End)));
    }

    [Theory]
    [InlineData("true", "2024-02-01 00:00")]
    [InlineData("false", "2024-01-02 00:00")]
    public void The_user_settles_the_order_of_day_and_month(string dayFirst, string start) =>
        Assert.Equal(start, Utc(Series("t,v|01/02/2024,1", table: $"'dayFirst': {dayFirst}").Start));

    [Theory]
    [InlineData("'duplicates': 'DUPLICATES_FIRST'", new double[] { 1, 3 })]
    [InlineData("'duplicates': 'DUPLICATES_LAST'", new double[] { 2, 4 })]
    [InlineData("'where': 'Site = B'", new double[] { 2, 4 })]
    public void The_user_settles_rows_that_share_a_time(string option, double[] expected) => Assert.Equal(
        expected, Series("t,site,v|2024-01-01,a,1|2024-01-02,a,3|2024-01-01,b,2|2024-01-02,b,4", "", option).Values);

    [Theory]
    [InlineData("01/02/2024,1|02/02/2024,1", "the day or the month could come first. Give \"dayFirst\": true or false")]
    [InlineData("13/02/2024,1|02/14/2024,1", "the month comes first, but in row 2 the day does")]
    [InlineData("24-02-13,1", "the year could be at either end")]
    [InlineData("2024-02-28,1|2024-02-29,1|2024-02-30,1", "Row 4 has \"2024-02-30\"")]
    [InlineData("2024-02-28,1|2024-02-29,1|,1", "Row 4 has \"\" under \"t\"")]
    [InlineData("2024-13-01,1|2024-02-28,1|2024-02-29,1", "Row 2 has \"2024-13-01\"")]
    [InlineData("2024-W07,1|2024-W08,1", "Give \"timeColumn\": \"none\"")]
    [InlineData("2024-01-01,1|2024-01-01,2", "Row 3 repeats the time of row 2")]
    [InlineData("2024-10-27 01:00,0|2024-10-27 02:00,0|2024-10-27 02:00,0|2024-10-27 03:00,0", "Europe/Berlin")]
    [InlineData("2024-03-10 00:00,0|2024-03-10 01:00,0|2024-03-10 03:00,0", "America/New_York")]
    public void A_time_that_is_unclear_or_wrong_is_refused(string rows, string cause) =>
        Assert.Contains(cause, Refusal(() => Series($"t,v|{rows}")));
}
