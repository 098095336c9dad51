using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

/// <summary>A day of hours and a day of quarter-hours, in either order. Values are the hour of the day.</summary>
public class PeriodChangeTests
{
    private static readonly DateTime Start = new(2025, 9, 30);

    private static IEnumerable<double> Hours => Enumerable.Range(0, 24).Select(hour => (double)hour);

    [Theory]
    [InlineData(1, 4, false)]
    [InlineData(4, 1, false)]
    [InlineData(1, 4, true)]
    [InlineData(4, 1, true)]
    public void Prices_are_repeated_and_energies_are_split(int firstParts, int secondParts, bool stampsAtEnd)
    {
        var table = Open(Text(firstParts, secondParts, stampsAtEnd), stampsAtEnd ? "'stampsAtEnd': true" : "");

        var prices = table.ReadSeries(new() { Column = "price" });
        var energies = table.ReadSeries(new() { Column = "e", PeriodHours = 24 });

        Assert.Equal((0.25, "2025-09-30 00:00"), (prices.PeriodHours, Utc(prices.Start)));
        Assert.Equal(Hours.Concat(Hours).SelectMany(hour => Enumerable.Repeat(hour, 4)), prices.Values);
        Assert.Equal([276 * firstParts, 276 * secondParts], energies.Values);
        Assert.Equal((192, 0), (table.Inspect().Columns[0].Count, table.Inspect().Columns[0].MissingCount));
        Assert.Contains(table.Inspect().Notes, note => note.Contains("changes") && note.Contains("2025-10-01T00:00"));
    }

    [Theory]
    [InlineData("'to': '2025-09-30 03:00'", new double[] { 0, 1, 2 })]
    [InlineData("'from': '2025-09-30 23:30', 'to': '2025-10-01 00:30'", new double[] { 23, 23, 0, 0 })]
    public void A_span_has_the_shortest_period_within_it(string span, double[] expected) =>
        Assert.Equal(expected, Series(Text(1, 4, false), $"'column': 'price', {span}").Values);

    [Fact]
    public void A_missing_row_of_either_part_stays_a_gap()
    {
        var rows = Text(1, 4, false).Split('|').Where((_, row) => row is not (2 or 50));

        Assert.Equal(4 + 1, Series(string.Join('|', rows), "'column': 'price'").MissingCount);
    }

    [Theory]
    [InlineData("'column': 'v'", "Nothing says whether \"v\" is repeated or split")]
    [InlineData("'column': 'e', 'accumulated': 'ACCUMULATED_METER'", "Running totals need one period")]
    public void What_cannot_be_split_is_refused(string options, string cause) =>
        Assert.Contains(cause, Refusal(() => Series(Text(1, 4, false), options)));

    private static string Text(int firstParts, int secondParts, bool stampsAtEnd) => "t,price,e [kWh],v|" + string.Join(
        '|',
        from day in new[] { (Number: 0, Parts: firstParts), (Number: 1, Parts: secondParts) }
        from period in Enumerable.Range(0, 24 * day.Parts)
        let time = Start.AddDays(day.Number).AddMinutes((period + (stampsAtEnd ? 1 : 0)) * 60 / day.Parts)
        select $"{time:s},{period / day.Parts},{period / day.Parts},1");
}
