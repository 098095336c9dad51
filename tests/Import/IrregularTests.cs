using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

public class IrregularTests
{
    private static readonly DateTime Start = new(2024, 5, 1);

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(false, 60)]
    public void Averages_over_time_agree_with_a_count_of_every_second(bool stampsAtEnd, int resolution)
    {
        const int length = 6 * 3600;
        for (var seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            var seconds = Enumerable.Range(0, 40).Select(_ => resolution * random.Next(1, length / resolution))
                .Append(0).Append(length).Distinct().Order().ToList();
            var values = seconds.ConvertAll(_ => random.Next(500));
            var rows = seconds.Zip(values, (second, value) => $"{Start.AddSeconds(second):s},{value},{value}");
            var table = Open($"{(stampsAtEnd ? "end" : "start")},kW,kWh|{string.Join('|', rows)}", "'periodHours': 1");

            var span = $"'from': '{Start:s}', 'to': '{Start.AddSeconds(length):s}'";
            var power = table.ReadSeries(Parse<Forecasting.V1.SeriesOptions>($"'column': 'kW', {span}"));
            var energy = table.ReadSeries(new() { Column = "kWh" });

            var everySecond = seconds.Zip(seconds.Skip(1)).SelectMany((pair, i) =>
                Enumerable.Repeat(values[stampsAtEnd ? i + 1 : i], pair.Second - pair.First));
            var means = everySecond.Chunk(3600).Select(hour => hour.Average());
            Assert.Equal(means, power.Values, (a, b) => Math.Abs(a - b) < 1e-9);
            Assert.Equal(values.Sum(), energy.Values.Sum(), 1e-6);
            Assert.Equal(energy.Values.Average(), table.Inspect().Columns[1].Mean, 1e-9);
        }
    }

    [Fact]
    public void A_stray_row_is_averaged_into_its_period_and_a_missing_row_stays_a_gap()
    {
        var series = Series(Text("t,v", "0,1 10,2 14,7 20,3 30,4 50,6 60,7"));

        Assert.Equal([1, 5, 3, 4, Gap, 6, 7], series.Values.Select(value => Math.Round(value, 9)));
        Assert.Contains("first row 4", series.Notes.Single());
    }

    [Fact]
    public void Irregular_readings_ask_for_a_period() =>
        Assert.Contains("Give \"periodHours\"", Refusal(() => Series(Text("t,v", "0,1 7,2 14,7 24,3 35,4 52,6"))));

    [Theory]
    [InlineData("t,v", "", 9)]
    [InlineData("t,v", ", 'longestGapHours': 12", 0)]
    [InlineData("entity_id,state,last_changed", "", 0)]
    public void A_long_silence_is_a_gap_unless_only_changes_are_logged(string header, string more, int missingCount)
    {
        int[] minutes = [0, 7, 18, 31, 57, 600, 613];
        var rows = minutes.Select(minute => Start.AddMinutes(minute))
            .Select(time => header == "t,v" ? $"{time:s},5" : $"a,5,{time:s}");

        var series = Series($"{header}|{string.Join('|', rows)}", "'periodHours': 1" + more);

        Assert.Equal((11, missingCount), (series.Values.Count, series.MissingCount));
    }

    [Fact]
    public void An_irregular_meter_is_interpolated() => Assert.Equal(
        [60, 60, Gap],
        Series(
            Text("t,kWh", "0,100 17,117 45,145 71,171 133,233"), "'periodHours': 1, 'accumulated': 'ACCUMULATED_METER'")
            .Values.Select(value => Math.Round(value, 9)));

    [Fact]
    public void Two_sensors_are_not_averaged_together() => Assert.Contains(
        "Give \"where\": \"sensor=a\" or \"sensor=b\"",
        Refusal(() => Series(Text("t,sensor,v", "0,a,1 7,b,2 18,a,3 31,b,4"), "'periodHours': 1")));

    [Fact]
    public void An_inspection_takes_a_period_for_a_regular_table_too()
    {
        var table = Open(Text("t,kW,kWh", "0,1,1 30,3,3 60,5,5 90,7,7"), "'periodHours': 1").Inspect();

        Assert.Equal([(2, 4.0), (2, 8.0)], table.Columns.Select(column => (column.Count, column.Mean)));
    }

    /// <summary>Each row begins with its minutes from the start.</summary>
    private static string Text(string header, string rows) => $"{header}|" + string.Join('|', rows.Split(' ')
        .Select(row => row.Split(',', 2)).Select(cells => $"{Start.AddMinutes(int.Parse(cells[0])):s},{cells[1]}"));
}
