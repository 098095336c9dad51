using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies.Tests;

public sealed class TimelineTests
{
    [Theory]
    [InlineData("2024-03-31T00:00:00+01:00", 92, "Mon 1 Apr 2024 00:00 +02:00")]
    [InlineData("2024-06-01T00:00:00+02:00", 96, "Sun 2 Jun 2024 00:00 +02:00")]
    [InlineData("2024-10-27T00:00:00+02:00", 100, "Mon 28 Oct 2024 00:00 +01:00")]
    public void A_day_has_92_96_or_100_quarter_hours(string start, int count, string midnight) =>
        Assert.Equal(midnight, new Timeline(InBerlin(start), 0.25, count).Label(count));

    [Fact]
    public void The_repeated_hour_is_told_apart_by_its_offset()
    {
        var timeline = new Timeline(InBerlin("2024-10-27T00:00:00+02:00"), 1, 25);

        Assert.Equal("Sun 27 Oct 2024 02:00 +02:00", timeline.Label(2));
        Assert.Equal("Sun 27 Oct 2024 02:00 +01:00", timeline.Label(3));
    }

    [Fact]
    public void A_period_of_a_third_of_an_hour_lands_on_whole_minutes() => Assert.Equal(
        "Sat 1 Jun 2024 01:00 +02:00", new Timeline(InBerlin("2024-06-01T00:00:00+02:00"), 0.333333, 3).Label(3));

    [Fact]
    public void Without_a_usable_start_times_are_hours_from_the_start()
    {
        Assert.Equal("hour 1.5", new Timeline(new Study(), 0.5, 4).Label(3));
        Assert.Equal("hour 336", new Timeline(InBerlin("9999-12-20T00:00:00Z"), 168, 2).Label(2));
    }

    [Fact]
    public void An_unknown_zone_is_refused_by_field()
    {
        var refusal = Assert.Throws<InvalidInputException>(() => Timeline.FindZone("Berlin"));

        Assert.Equal("timeZone", Assert.Single(refusal.Violations).Field);
    }

    private static Study InBerlin(string start) =>
        MessageJson.Parse<Study>($$"""{ "start": "{{start}}", "timeZone": "Europe/Berlin" }""");
}
