using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

public class SeriesTests
{
    [Theory]
    [InlineData("v [kW]", "'periodHours': 1", new double[] { 2, 6 })]
    [InlineData("v [kWh]", "'periodHours': 1", new double[] { 4, 12 })]
    [InlineData("Day-ahead price", "'periodHours': 1", new double[] { 2, 6 })]
    [InlineData("v", "'periodHours': 1, 'quantity': 'QUANTITY_ENERGY'", new double[] { 4, 12 })]
    [InlineData("v", "'periodHours': 1, 'targetUnit': 'kW'", new double[] { 2, 6 })]
    [InlineData("v_mw", "'periodHours': 0.25, 'to': '2024-01-01 01:00'", new double[] { 1, 1, 3, 3 })]
    [InlineData("v MWh", "'periodHours': 0.25, 'from': '2024-01-01 01:15'", new[] { 2.5, 3.5, 3.5 })]
    [InlineData("v [kWh]", "'periodHours': 0.75", new[] { 2.5, 6.5, Gap })]
    [InlineData("v [kWh]", "'targetUnit': 'kW'", new double[] { 2, 6, 10, 14 })]
    [InlineData("v [kWh]", "'targetUnit': 'MW', 'periodHours': 1", new[] { 0.004, 0.012 })]
    [InlineData("v", "'targetUnit': 'kW', 'quantity': 'QUANTITY_ENERGY'", new double[] { 2, 6, 10, 14 })]
    [InlineData("powerKw", "'targetUnit': 'MW'", new[] { 0.001, 0.003, 0.005, 0.007 })]
    [InlineData("v (MW)", "'targetUnit': 'kWh'", new double[] { 500, 1500, 2500, 3500 })]
    [InlineData("v [ct/kWh]", "'targetUnit': 'per MWh'", new double[] { 10, 30, 50, 70 })]
    [InlineData("price_eur_per_mwh", "'targetUnit': 'per kWh'", new[] { 0.001, 0.003, 0.005, 0.007 })]
    [InlineData("v [m³/s]", "'targetUnit': 'm3/h'", new double[] { 3600, 10800, 18000, 25200 })]
    [InlineData("v", "'targetUnit': 'MW', 'scale': 10", new double[] { 10, 30, 50, 70 })]
    [InlineData("v [kW]", "'targetUnit': 'MW', 'unit': 'kW', 'scale': 2000", new double[] { 2, 6, 10, 14 })]
    [InlineData("v", "'accumulated': 'ACCUMULATED_METER'", new[] { 2, 2, 2, Gap })]
    public void A_column_takes_the_period_and_unit_that_are_wanted(string name, string options, double[] expected) =>
        Assert.Equal(expected, Series(HalfHours(name, "1", "3", "5", "7"), options).Values);

    [Theory]
    [InlineData("v", "'periodHours': 1", "Give \"quantity\": \"power\" or \"energy\" or \"price\"")]
    [InlineData("v [EUR/MWh]", "'targetUnit': 'MW'", "is in EUR/MWh, which cannot be turned into MW")]
    [InlineData("v [kW]", "'targetUnit': 'MW', 'scale': 0.001", "converted from kW to MW without any scale")]
    [InlineData("v [kWh]", "'quantity': 'QUANTITY_POWER'", "is in kWh, so it is not power")]
    [InlineData("Energy", "'targetUnit': 'kW'", "sounds like an energy")]
    [InlineData("v [€/MWh]", "'fill': 'FILL_ZERO'", "A missing price is not a price of zero")]
    [InlineData("v", "'from': '2024-01-01 00:10'", "the file's periods of 30 minutes begin at 2024-01-01T00:00")]
    [InlineData("v", "'unit': 'furlongs'", "unit is \"furlongs\"")]
    [InlineData("v", "'periodHours': -1", "periodHours is -1")]
    [InlineData("v", "'scale': 1e308", "too large")]
    public void What_could_be_silently_wrong_is_refused(string name, string options, string cause) =>
        Assert.Contains(cause, Refusal(() => Series(HalfHours(name, "1", "3", "5", "7"), options)));

    [Theory]
    [InlineData("", new[] { Gap, 1, Gap, 3, Gap, Gap, 9, Gap })]
    [InlineData("'fill': 'FILL_LINEAR'", new[] { Gap, 1, 2, 3, 5, 7, 9, Gap })]
    [InlineData("'fill': 'FILL_PREVIOUS'", new[] { Gap, 1, 1, 3, 3, 3, 9, 9 })]
    [InlineData("'fill': 'FILL_ZERO', 'longestGapHours': 0.5", new[] { 0, 1, 0, 3, Gap, Gap, 9, 0 })]
    [InlineData("'fill': 'FILL_LINEAR', 'from': '2024-01-01 02:00', 'to': '2024-01-01 02:30'", new double[] { 5 })]
    [InlineData("'periodHours': 1", new[] { Gap, Gap, Gap, Gap })]
    public void Gaps_are_filled_only_on_request(string options, double[] expected) =>
        Assert.Equal(expected, Series(HalfHours("kW", "", "1", "", "3", "", "", "9", ""), options).Values);

    [Fact]
    public void A_day_of_23_hours_has_23_hours_of_energy()
    {
        var daily = Series("d,kWh|2024-03-30,48|2024-03-31,46", "'periodHours': 1", Berlin);

        Assert.Equal(47, daily.Values.Count);
        Assert.All(daily.Values, value => Assert.Equal(2, value, 1e-12));
        Assert.Equal([2, 2], Series("d,kWh|2024-03-30,48|2024-03-31,46", "'targetUnit': 'kW'", Berlin).Values);
    }

    [Fact]
    public void A_daily_total_restarts_at_one_time_even_on_a_day_when_it_does_not_fall()
    {
        double[] totals = [1, 1, 1, 1, 2, 5, 4.999, 7, 0, 3, 3, 4];
        var rows = totals.Select((total, i) => $"{new DateTime(2024, 1, 1).AddHours(6 * (i + 1)):s},{total}");

        var series = Series($"t,v|{string.Join('|', rows)}", "'accumulated': 'ACCUMULATED_DAILY'");

        Assert.Equal([1, 0, 0, 0, 2, 3, 0, 2.001, 0, 3, 0, 1], series.Values.Select(value => Math.Round(value, 9)));
    }

    [Theory]
    [InlineData("demand_mw", "MW")]
    [InlineData("firmingBacktest.measuredKw", "kW")]
    [InlineData("hydroWind.pricePerMwh", "per MWh")]
    [InlineData("price_per_kwh", "per kWh")]
    [InlineData("hydroWind.hydro.inflowM3PerHour", "m³/h")]
    [InlineData("speed_m_per_s", "m/s")]
    [InlineData("windSpeedFit.speedMPerS", "m/s")]
    [InlineData("values", null)]
    public void A_field_has_the_unit_in_its_name(string field, string? unit) =>
        Assert.Equal(unit, Unit.OfField(field)?.Symbol);

    [Theory]
    [InlineData("turbine_1_kw", "kW")]
    [InlineData("MW total", "MW")]
    [InlineData("Output [kW el.]", "kW")]
    [InlineData("Load (MWh/h)", "MWh/h")]
    [InlineData("Leistung in kW", "kW")]
    [InlineData("power_w", "W")]
    [InlineData("Ár [HUF/MWh]", "HUF/MWh")]
    [InlineData("wind_w", null)]
    [InlineData("kWh/kWp", null)]
    public void A_column_has_the_unit_in_its_name(string column, string? unit) =>
        Assert.Equal(unit, Unit.OfColumn(column)?.Symbol);

    private static string HalfHours(string name, params string[] cells) => $"t;{name}|"
        + string.Join('|', cells.Select((cell, i) => $"2024-01-01 {i / 2:00}:{i % 2 * 30:00};{cell}"));
}
