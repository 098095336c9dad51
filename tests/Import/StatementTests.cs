using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

/// <summary>What a file says outside its values: zones, units, the ends of periods, and codes for no value.</summary>
public class StatementTests
{
    private const string Rows = "|2024-07-01 01:00,1|2024-07-01 02:00,2";
    private const string Chicago = "'timeZone': 'America/Chicago'";

    [Theory]
    [InlineData("Minutes5UTC,v", "01:00")]
    [InlineData("UTCTime,v", "01:00")]
    [InlineData("# local_time in Asia/Tokyo, time in UTC-2|time,v", "03:00")]
    [InlineData("# All dates in GMT|t,v", "01:00")]
    [InlineData("Hours in Eastern Prevailing Time|t,v", "05:00")]
    [InlineData("Site,Time Zone,Height|North,-3.5,12|t,v", "04:30")]
    [InlineData("Report generated: 2024-08-01 13:07:54 EDT|t,v", "07:00")]
    [InlineData("Time zone: UTC|All times are hour ending|t,v", "00:00")]
    [InlineData("# Timestamps (UTC) mark the end of the averaging interval|t,v", "00:00")]
    [InlineData("Report for the period ending 31 July 2024|t (UTC),v", "01:00")]
    [InlineData("INTERVALENDTIME_GMT,v", "00:00")]
    [InlineData("Time stamps indicate the end of the time step.|t (UTC),v", "00:00")]
    [InlineData("# v: mean of the preceding hour|t (UTC),v", "00:00")]
    [InlineData("# All times are local and not UTC|t,v", "07:00")]
    [InlineData("# Times converted from UTC to Europe/Lisbon|t,v", "00:00")]
    [InlineData("# Site time zone: America/Denver|# All timestamps are in UTC|t,v", "01:00")]
    [InlineData("# Time zone: CET without daylight saving|t,v", "00:00")]
    [InlineData("SiteID,1,Site Timezone,-7,Data Timezone,-2,Longitude,-105.1|t,v", "03:00")]
    [InlineData(
        "-BEGIN HEADER-|NASA/POWER Hourly Data|Dates: 07/01/2024 through 07/02/2024 in LST|"
            + "Location: Latitude 40.1 Longitude -52.6|-END HEADER-|t,v",
        "05:00")]
    public void The_file_comes_before_the_zone_of_a_study(string top, string start)
    {
        var content = System.Text.Encoding.UTF8.GetBytes((top + Rows).Replace('|', '\n'));

        var table =
            TableFile.Read(content, new(), Place.Json, Zones.Find("UTC-6"), TestContext.Current.CancellationToken);

        Assert.Equal($"2024-07-01 {start}", Utc(table.Inspect().Start));
    }

    [Theory]
    [InlineData("# Timestamps in steps of PT60M|t,v", "The times name no zone")]
    [InlineData("DATE ET HEURE,v", "The times name no zone")]
    [InlineData("# Zeiten und IST-Werte|t,v", "It says \"IST\"")]
    [InlineData("# Hours in local standard time|t,v", "Europe/Berlin, with its summer time")]
    public void Words_that_rule_out_no_zone_leave_that_of_the_study(string top, string note)
    {
        var content = System.Text.Encoding.UTF8.GetBytes((top + Rows).Replace('|', '\n'));

        var table = TableFile.Read(
            content, new(), Place.Json, Zones.Find("Europe/Berlin"), TestContext.Current.CancellationToken);

        Assert.Equal("2024-06-30 23:00", Utc(table.Inspect().Start));
        Assert.Contains(table.Notes, text => text.Contains(note));
    }

    [Theory]
    [InlineData("# w: change from the previous hour")]
    [InlineData("# w: level at the end of the hour")]
    public void The_legend_of_one_column_does_not_move_the_others(string legend)
    {
        var table = Open($"{legend}|t,v,w|2024-07-01 01:00,1,5|2024-07-01 02:00,2,6").Inspect();

        Assert.Equal("2024-07-01 01:00", Utc(table.Start));
        Assert.Contains(table.Notes, note => note.Contains("\"stampsAtEnd\": true"));
    }

    [Theory]
    [InlineData("# Missing values were filled from MERRA-2", -2)]
    [InlineData("# Missing values are blank and 99.5% are there", 99.5)]
    public void A_name_or_a_share_in_a_comment_is_no_code(string comment, double value) =>
        Assert.Equal([1, 2, value], Series($"{comment}|t,v{Rows}|2024-07-01 03:00,{value}").Values);

    [Theory]
    [InlineData("Meter,Unite,Step|A1,W,|t,v", "W")]
    [InlineData("# v - PV output [kW]|t,v", "kW")]
    [InlineData("# v: Mean wind speed (knot)|t,v", "kn")]
    [InlineData("t,\"Wind Speed, mph (LGR S/N: 123, SEN S/N: 456)\"", "mph")]
    [InlineData("location,Basel|unit,km/h|aggregation,None|timestamp,Basel Wind Speed [10 m]", "km/h")]
    public void A_unit_is_found_where_loggers_and_weather_services_put_it(string top, string unit) =>
        Assert.Equal(unit, Series(top + Rows).Unit);

    [Fact]
    public void A_scale_converts_an_uncommon_unit_once()
    {
        var series = Series("t,Flow (cfs)" + Rows, "'targetUnit': 'm3/s', 'scale': 0.0283");

        Assert.Equal([0.0283, 2 * 0.0283], series.Values);
        Assert.Contains(series.Notes, note => note.Contains("is in ft³/s, as its name says, but has a scale"));
    }

    [Theory]
    [InlineData("# Units: v in kW|t,v", "'targetUnit': 'MW', 'scale': 0.001", 0.001)]
    [InlineData("Energy report (kWh)|t,Power", "'targetUnit': 'MW'", 1)]
    [InlineData("Energy report (kWh)|t,v", "'targetUnit': 'MW', 'quantity': 'QUANTITY_POWER'", 1)]
    public void A_unit_around_the_table_yields_to_the_column_and_its_options(string top, string options, double first)
    {
        var series = Series(top + Rows, options);

        Assert.Equal([first, 2 * first], series.Values);
        Assert.Contains(series.Notes, note => note.Contains("was assumed to be in MW"));
    }

    [Fact]
    public void Rows_above_name_the_columns_when_the_last_names_only_the_times()
    {
        const string text = "region,,DE,DE,FR|variable,,load,solar,load|unit,,MW,MW,MW|utc_timestamp,cet_timestamp,,,"
            + "|2024-07-01 01:00,2024-07-01 03:00,1,2,3|2024-07-01 02:00,2024-07-01 04:00,4,5,6";

        var series = Series(text, "'column': 'solar DE'");

        Assert.Equal([2, 5], series.Values);
        Assert.Equal("MW", series.Unit);
    }

    [Fact]
    public void A_zone_that_the_file_rules_out_is_refused()
    {
        var content = System.Text.Encoding.UTF8.GetBytes($"t (EST),v{Rows}".Replace('|', '\n'));
        TableFile In(string zone) =>
            TableFile.Read(content, new(), Place.Json, Zones.Find(zone), TestContext.Current.CancellationToken);

        Assert.Contains("Give \"timeZone\"", Refusal(() => In("Europe/Berlin")));
        Assert.Equal("America/New_York", In("America/New_York").Zone!.Id);
    }

    [Theory]
    [InlineData("t,v|2024-11-03 00:00,0|2024-11-03 01:00*,2|2024-11-03 01:00,1|2024-11-03 02:00,3")]
    [InlineData("t,v|2024-11-03 01:00 CST,2|2024-11-03 02:00 CST,3|2024-11-03 01:00 CDT,1|2024-11-03 00:00 CDT,0")]
    [InlineData("t,is_dst,v|2024-11-03 00:00,1,0|2024-11-03 01:00,0,2|2024-11-03 01:00,1,1|2024-11-03 02:00,0,3")]
    [InlineData("t,tz,v|2024-11-03 00:00,CDT,0|2024-11-03 01:00,CST,2|2024-11-03 01:00,CDT,1|2024-11-03 02:00,CST,3")]
    [InlineData("Hour End,v|2024-11-03 01:00,0|2024-11-03 02:00 DST,2|2024-11-03 02:00,1|2024-11-03 03:00,3")]
    [InlineData("date,HE,v|2024-11-03,01,0|2024-11-03,02X,2|2024-11-03,02,1|2024-11-03,03,3")]
    [InlineData("date,hour,Repeated Hour Flag,v|2024-11-03,3,N,3|2024-11-03,2,Y,2|2024-11-03,1,N,0|2024-11-03,2,N,1")]
    public void A_mark_places_the_repeated_hour_in_any_order(string text)
    {
        var series = Series(text, "'column': 'v'", Chicago);

        Assert.Equal("2024-11-03 05:00", Utc(series.Start));
        Assert.Equal([0, 1, 2, 3], series.Values);
    }

    [Theory]
    [InlineData("1,0|2,1|4,2")]
    [InlineData("1,0|3,1|4,2")]
    public void The_hour_before_the_clocks_go_forward_has_either_number(string rows) => Assert.Equal(
        [0, 1, 2], Series("date,HE,v" + $"|{rows}".Replace("|", "|2024-03-10,"), "", Chicago).Values);

    [Fact]
    public void Intervals_count_within_their_hour()
    {
        var rows = from hour in new[] { "1,N", "2,Y", "2,N", "3,N" }
                   from interval in Enumerable.Range(1, 4)
                   select $"11/03/2024,{hour[0]},{interval},{hour[2]},{hour[0]}{(hour[2] == 'Y' ? 5 : 0)}{interval}";

        var series = Series($"DeliveryDate,DeliveryHour,DeliveryInterval,DSTFlag,v|{string.Join('|', rows)}");

        Assert.Equal(("2024-11-03 05:00", 0.25), (Utc(series.Start), series.PeriodHours));
        Assert.Equal([101, 201, 251, 301], series.Values.Where((_, i) => i % 4 == 0));
    }

    [Theory]
    [InlineData("00:00")]
    [InlineData("23:59")]
    public void A_stamp_that_closes_its_own_date_is_24_00(string last)
    {
        var series = Series($"d;t;v|13.02.2024;22:00;1|13.02.2024;23:00;2|13.02.2024;{last};3|14.02.2024;01:00;4");

        Assert.Equal("2024-02-13 21:00", Utc(series.Start));
        Assert.Equal([1, 2, 3, 4], series.Values);
    }

    [Theory]
    [InlineData("# output in kW|t,output", "", 0.001)]
    [InlineData("# {\"units\": {\"output\": \"kW\"}}|t,output", "", 0.001)]
    [InlineData("Site,output Units|North,kW|t,output", "", 0.001)]
    [InlineData("Unit:,kW|t,output", "", 0.001)]
    [InlineData("All values in GW|t,output", "", 1000)]
    [InlineData("Production (kW)|t,output", "", 0.001)]
    [InlineData("t,P", "||P: power of the 5 kW system (W)", 1e-6)]
    [InlineData("t,GrossConsumptionMWh", "", 1)]
    [InlineData("t,EnergykWh", "", 0.001)]
    [InlineData("t,Net PowerkW", "", 0.001)]
    public void A_unit_is_found_where_the_file_states_it(string top, string footer, double factor)
    {
        var series = Series(top + Rows + footer, "'targetUnit': 'MW'");

        Assert.Equal([factor, 2 * factor], series.Values);
        Assert.DoesNotContain(series.Notes, note => note.Contains("assumed"));
    }

    [Theory]
    [InlineData("t,output")]
    [InlineData("Capacity (kW),500|t,output")]
    [InlineData("Prices in EUR/MWh|t,output")]
    [InlineData("# other_output in kW|t,output")]
    public void A_unit_that_is_assumed_is_noted(string top)
    {
        var series = Series(top + Rows, "'targetUnit': 'MW'");

        Assert.Equal([1, 2], series.Values);
        Assert.Equal(
            "\"output\" states no unit, and was assumed to be in MW. Give \"unit\" if not.", series.Notes.Single());
    }

    [Fact]
    public void A_column_of_units_and_a_legend_in_tenths_count()
    {
        const string tenths = "# FH : mean wind speed (in 0.1 m/s)|t,FH|2024-01-01,35";

        Assert.Equal([0.005], Series("t,value,unit|2024-01-01,5,kW", "'targetUnit': 'MW'").Values);
        Assert.Equal([3.5], Series(tenths, "'targetUnit': 'm/s'").Values);
    }

    [Theory]
    [InlineData("t,v", "3 -9900 5", 1)]
    [InlineData("t,v", "-4 -99.0 25", 1)]
    [InlineData("t,v", "3 999.9 5", 1)]
    [InlineData("t,v", "3 9.96921e36 5", 1)]
    [InlineData("t,v", "-99 -99 -99", 3)]
    [InlineData("# missing values are -88|t,v", "-100 -88 5", 1)]
    [InlineData("t,v", "-8000 -9900 5000", 0)]
    [InlineData("t,v", "400 999 900", 0)]
    [InlineData("t,v", "0 999 0", 0)]
    [InlineData("t,price", "30 -99 35", 0)]
    public void A_code_for_no_value_is_told_from_a_value_and_noted(string top, string cells, int missingCount)
    {
        var text = $"{top}|{string.Join('|', cells.Split(' ').Select((cell, i) => $"2024-01-0{i + 1},{cell}"))}";

        var series = Series(text);

        Assert.Equal(missingCount, series.MissingCount);
        Assert.Equal(missingCount > 0, series.Notes.Any(note => note.Contains("for no value")));
        Assert.Equal(0, Series(text, table: "'missingMarks': ['none']").MissingCount);
    }

    [Theory]
    [InlineData(
        "C,NEMP.WORLD,X,2024/07/02,00:00:05|I,D,CASE,2,SETTLEMENTDATE,RUNNO|D,D,CASE,2,2024/07/01 10:05:00,1|"
            + "I,D,PRICE,5,SETTLEMENTDATE,REGIONID,RRP|D,D,PRICE,5,2024/07/01 10:05:00,SA1,1|"
            + "D,D,PRICE,5,2024/07/01 10:10:00,SA1,2|C,END OF REPORT,7",
        "RRP",
        "00:00")]
    [InlineData(
        "C,Load|C,Report generated: 07/02/2024 13:07:54 EDT|H,Date,Hour Ending,Load|H,Date,HE,MWh|D,07/01/2024,01,1|"
            + "D,07/01/2024,02,2|T,2",
        "Load [MWh]",
        "04:00")]
    [InlineData(
        "Time Stamp,Name,PTID,LBMP ($/MWHr)|07/01/2024 00:05:00,A,7,1|07/01/2024 00:10:00,A,7,2", "LBMP", "04:00")]
    [InlineData("Time Stamp,Name,PTID,LBMP ($/MWHr)|07/01/2024 00:00,A,7,1|07/01/2024 01:00,A,7,2", "LBMP", "04:00")]
    [InlineData("MARGINALPDBC;|2024;07;01;3;9;1;|2024;07;01;4;9;2;|*", "price in Spain", "00:00")]
    [InlineData(
        "#YY  MM DD hh mm WDIR WSPD|#yr  mo dy hr mn degT m/s|2024 07 01 00 10 MM 2|2024 07 01 00 00 270 1",
        "WSPD",
        "00:00")]
    [InlineData(
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation|5,5,1,3600,Europe/Berlin,CET||"
            + "time,v|2024-07-01T01:00,1|2024-07-01T02:00,2",
        "v",
        "00:00")]
    [InlineData(
        "Source,Location ID,Time Zone,Local Time Zone|NSRDB,7,-7,-7|Year,Month,Day,Hour,Minute,GHI|2024,7,1,0,30,1|"
            + "2024,7,1,1,30,2",
        "GHI",
        "07:30")]
    [InlineData(
        "TOA5,mast,CR1000,7|TIMESTAMP,RECORD,WS|TS,RN,m/s|,,Avg|2024-07-01 00:10,5,1|2024-07-01 00:20,6,2",
        "WS",
        "00:00")]
    [InlineData(
        "A title|7;MAST;AK;-9,0;55,3;(160,5);7|;;|DATE\u00A0(MM/DD/YYYY);TIME (HH:MM);v|07/01/2024;01:00;1|"
            + "07/01/2024;02:00;2",
        "v",
        "09:00")]
    [InlineData("SettlementDate,SettlementPeriod,v|2024-07-01,47,1|2024-07-01,48,2", "v", "22:00")]
    [InlineData(
        "Interval,GMTIntervalEnd,LMP|07/01/2024 01:00,07/01/2024 06:00,1|07/01/2024 02:00,07/01/2024 07:00,2",
        "LMP",
        "05:00")]
    [InlineData(
        "Identifiant PRM;Type de donnees;Unite|123;Courbe de charge;W|Horodate;Valeur"
            + "|2024-07-01T12:30:00+02:00;1|2024-07-01T13:00:00+02:00;2",
        "Valeur",
        "10:00")]
    [InlineData(
        "MESS_DATUM;FG_LBERG;MESS_DATUM_WOZ|2024070110:21;1;2024070111:00|2024070111:21;2;2024070112:00",
        "FG_LBERG",
        "09:21")]
    public void A_publisher_is_known_by_its_layout(string text, string column, string start)
    {
        var series = Series(text, $"'column': '{column}'");

        Assert.Equal($"2024-07-01 {start}", Utc(series.Start));
        Assert.Equal([1, 2], series.Values);
    }

    [Fact]
    public void Stamps_within_their_hours_count_from_a_full_hour()
    {
        const string rows = "time,P|20160201:0010,1|20160201:0110,2|20160201:0210,3";
        const string span = "'from': '2016-02-01 01:00', 'to': '2016-02-01 03:00'";

        Assert.Equal([2, 3], Series($"Radiation database: PVGIS|{rows}", span).Values);
        Assert.Contains("Give \"from\": \"2016-02-01T01:10:00Z\"", Refusal(() => Series(rows, span)));
        Assert.Equal(11.0 / 6, Series(rows, span, "'periodHours': 1").Values[0], 1e-12);
    }

    [Fact]
    public void Every_publisher_has_a_real_zone_and_real_units() => Assert.All(Publishers.All, publisher =>
    {
        Assert.True(publisher.Zone.Length == 0 || publisher.FindZone() is not null);
        Assert.All(publisher.Columns, known => Assert.Equal(known.Unit, Unit.Parse(known.Unit)?.Symbol ?? ""));
    });
}
