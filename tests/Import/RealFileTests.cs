using System.Text;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.TestSupport;
using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

/// <summary>The public files, as they were downloaded. The expected figures come from Python's csv module.</summary>
public class RealFileTests
{
    [Theory]
    [InlineData("europe/demand_*", "DEU", 24, "2015-01-01 00:00", 365, 0, 57678.6031)]
    [InlineData("europe/onshore_*", "MLT", 24, "2015-01-01 00:00", 365, 0, 0.309770137)]
    [InlineData("europe/opsd_*", "BE_solar", 24, "2015-01-01 00:00", 1247, 23, 343.534477)]
    [InlineData("inflow/folsom-daily-w2016.csv", "outflow", 24, "1904-10-01 00:00", 40908, 18627, 7.23530276)]
    [InlineData("uliege/measured.csv", "power_total", 0.25, "2019-08-03 00:00", 39264, 0, 52.1871155)]
    [InlineData("uliege/point-forecasts.csv", "intraday", 0.25, "2019-08-04 00:00", 45024, 12960, 53.3956443)]
    [InlineData("uliege/quantiles-flow.csv", "q10", 0.25, "2019-08-04 00:00", 45024, 12672, 30.4373776)]
    [InlineData("uliege/quantiles-lstm.csv", "q90", 0.25, "2019-08-04 00:00", 45024, 12960, 82.6197658)]
    [InlineData("europe/yapos_demand_*", "DE", 24, "1990-01-01 00:00", 9496, 6, 1432782.07)]
    [InlineData("europe/yapos_renewables_*", "DE", 24, "1990-01-01 00:00", 9496, 6, 275824.411)]
    [InlineData("gefcom2014/solar-zone1.csv", "POWER", 1, "2012-04-01 01:00", 9480, 0, 0.1760786)]
    [InlineData("gefcom2014/wind-zone1.csv", "TARGETVAR", 1, "2012-01-01 01:00", 16800, 11, 0.303298718)]
    [InlineData("prices/Gro_*", "Deutschland/Luxemburg", 1, "2023-12-31 23:00", 8784, 0, 78.5120332)]
    [InlineData("prices/Gro_*", "Ungarn", 1, "2023-12-31 23:00", 8784, 0, 100.813028)]
    [InlineData("prices/entsoe_DE_2024.csv", "Day-ahead Price", 1, "2023-12-31 23:00", 8784, 2137, 70.4950805)]
    [InlineData("wind/*.txt", "F", 1, "2019-11-27 00:00", 13200, 4, 3.56398909)]
    [InlineData("uliege/SWD_MAR_dad_12.csv", "SWD", 0.25, "2020-04-11 00:00", 15168, 0, 236.8299)]
    [InlineData("uliege/TT2M_MAR_dad_12.csv", "TT2M", 0.25, "2020-04-11 00:00", 15168, 0, 16.3459138)]
    [InlineData("europe/yapos_ren_pp.csv", "NL", 0, "", 4, 1, 1690)]
    [InlineData("unit-commitment/kazarlis-demand.csv", "demand_mw", 0, "", 24, 0, 1129.16667)]
    [InlineData("unit-commitment/kazarlis-units.csv", "initial_status_h", 0, "", 10, 0, -0.9)]
    public void Each_table_is_read_as_it_is(
        string file, string column, double periodHours, string start, int count, int missingCount, double mean)
    {
        var table = Read(file);

        var series = table.ReadSeries(new SeriesOptions { Column = column });
        var inspected = table.Inspect().Columns.Single(one => one.Name == series.Name);

        Assert.Equal((periodHours, start, count), (series.PeriodHours, Utc(series.Start), series.Values.Count));
        Assert.Equal((count, missingCount), (inspected.Count, inspected.MissingCount));
        Assert.Equal(1, series.Values.Where(double.IsFinite).Average() / mean, 1e-8);
        Assert.Equal(1, inspected.Mean / mean, 1e-8);
    }

    [Fact]
    public void A_list_of_days_has_times_and_no_numbers()
    {
        var table = Read("uliege/test-days.csv").Inspect();

        Assert.Equal((24, 24.0, "2019-08-05 00:00"), (table.RowCount, table.PeriodHours, Utc(table.Start)));
        Assert.Empty(table.Columns);
    }

    [Fact]
    public void Two_publishers_of_one_market_agree_through_the_change_of_the_clocks()
    {
        var span = "'from': '2024-03-30', 'to': '2024-04-01'";

        var smard = Read("prices/Gro_*").ReadSeries(Parse<SeriesOptions>($"'column': 'deutschland', {span}"));
        var entsoe = Read("prices/entsoe_*").ReadSeries(Parse<SeriesOptions>($"'column': 'Day-ahead', {span}"));

        Assert.Equal((47, 0), (smard.Values.Count, smard.MissingCount));
        Assert.Equal(smard.Values, entsoe.Values);
    }

    [Fact]
    public void Local_times_under_names_that_tell_no_zone_are_noticed() => Assert.Contains(
        "skip 02:00 on 31 March 2024, as the clocks do in Europe/Berlin. Give --time-zone Europe/Berlin",
        Refusal(() => Open(Encoding.UTF8.GetString(Bytes("prices/Gro_*")).Replace("] ", "]"), "", Place.CommandLine)));

    [Fact]
    public void Accumulated_radiation_becomes_an_irradiance_that_the_sun_can_give()
    {
        var series = Read("gefcom2014/solar-zone1.csv").ReadSeries(Parse<SeriesOptions>(
            "'column': 'VAR169', 'accumulated': 'ACCUMULATED_DAILY', 'unit': 'J/m2', 'targetUnit': 'W/m2'"));

        Assert.All(series.Values, value => Assert.InRange(value, 0, 1361));
        Assert.InRange(series.Values.Max(), 900, 1361);
    }

    private static TableFile Read(string file) => Open(Bytes(file));

    private static byte[] Bytes(string pattern)
    {
        var folder = Repository.PathOf("../shared/data");
        Assert.SkipUnless(Directory.Exists(folder), "The public data is not beside the checkout.");
        return File.ReadAllBytes(Directory.GetFiles(folder, pattern).Single());
    }
}
