using static EnergyMesh.Import.Tests.Tables;

namespace EnergyMesh.Import.Tests;

public class DayRowTests
{
    public static TheoryData<string, string> Headers => new()
    {
        { Join(1, 24, i => $"SWD_{i}"), "SWD" },
        { Join(0, 24, i => $"Hour {i} [MW]"), "value [MW]" },
        { Join(1, 96, i => $"{i}"), "value" },
        { Join(0, 48, i => $"{i / 2:00}:{i % 2 * 30:00}"), "value" },
        { Join(1, 96, i => $"{i / 4 % 24}:{i % 4 * 15:00}"), "value" },
        { Join(0, 24, i => $"{i:00}:00 - {i + 1:00}:00"), "value" },
        { Join(0, 24, i => $"{i:00}-{i + 1:00}"), "value" },
    };

    [Theory]
    [MemberData(nameof(Headers))]
    public void Columns_that_count_through_a_day_are_one_series(string header, string name)
    {
        var count = header.Split(',').Length;

        var series = Series($"day,{header},Total|2024-01-03,{Numbers(0, count)},0|2024-01-01,{Numbers(0, count)},0");

        Assert.Equal((name, 24.0 / count, "2024-01-01 00:00"), (series.Name, series.PeriodHours, Utc(series.Start)));
        Assert.Equal([.. Range(0, count), .. Enumerable.Repeat(Gap, count), .. Range(0, count)], series.Values);
    }

    [Fact]
    public void Short_and_long_days_may_count_on_or_follow_the_clock()
    {
        var counted = $"day,{Join(1, 25, i => $"H{i}")}";
        var clocked = $"day,H1,H2,H3A,H3B,{Join(4, 21, i => $"H{i}")}";

        Assert.Equal(Range(0, 23), Day($"{counted}|2024-03-31,{Numbers(0, 23)}"));
        Assert.Equal(Range(0, 23), Day($"{clocked}|2024-03-31,0,1,,,{Numbers(2, 21)}"));
        Assert.Equal(Range(0, 24), Day($"{clocked}|2024-04-01,0,1,2,,{Numbers(3, 21)}"));
        Assert.Equal(Range(0, 25), Day($"{counted}|2024-10-27,{Numbers(0, 25)}"));
        Assert.Equal(Range(0, 25), Day($"{clocked}|2024-10-27,{Numbers(0, 25)}"));
        Assert.Equal([0, 1, 2, Gap, .. Range(3, 21)], Day($"{counted}|2024-10-27,{Numbers(0, 24)},"));
        Assert.Contains("has 23 periods", Refusal(() => Day($"{counted}|2024-03-31,{Numbers(0, 24)},")));
        Assert.Contains("has 24 periods in UTC", Refusal(() => Series($"{counted}|2024-10-27,{Numbers(0, 25)}")));

        static double[] Day(string text) => [.. Series(text, "", Berlin).Values];
    }

    [Theory]
    [InlineData("q{0}0", 1, 9, "2024-01-01", "")]
    [InlineData("VAR{0}", 78, 24, "2024-01-01", "")]
    [InlineData("T{0}", 1, 24, "2024-01-01 01:00", "")]
    [InlineData("T{0}", 1, 24, "2024-01-01", "'dayRows': false")]
    public void Other_numbered_columns_stay_apart(string name, int first, int count, string time, string options)
    {
        var table = Open($"t,{Join(first, count, i => string.Format(name, i))}|{time},{Numbers(0, count)}", options);

        Assert.Equal(count, table.Columns.Count);
    }

    private static string Join(int first, int count, Func<int, string> cell) =>
        string.Join(',', Enumerable.Range(first, count).Select(cell));

    private static string Numbers(int first, int count) => Join(first, count, i => $"{i}");

    private static double[] Range(int first, int count) => [.. Enumerable.Range(first, count).Select(i => (double)i)];
}
