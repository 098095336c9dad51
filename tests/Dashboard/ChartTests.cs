using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ChartTests
{
    [Fact]
    public void Ticks_stay_on_round_local_hours_when_the_clocks_change()
    {
        var study = MessageJson.Parse<Study>("""{ "start": "2024-10-26T22:00:00Z", "timeZone": "Europe/Berlin" }""");

        Assert.Equal([0, 7, 13, 19, 25], new TimeAxis(new Timeline(study, 1, 25)).Ticks());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1.0 / 60, 1000)]
    [InlineData(0.7, 30)]
    [InlineData(168, 1000)]
    public void Any_horizon_gets_a_readable_number_of_ticks(double periodHours, int periodCount) =>
        Assert.InRange(new TimeAxis(new Timeline(new Study(), periodHours, periodCount)).Ticks().Count, 2, 7);

    [Fact]
    public void A_histogram_counts_both_ends_of_its_range()
    {
        var shares = new Histogram([-10, 30]).Shares([-10, 0.5, 30, 30]);

        Assert.Equal((0.25, 0.25, 0.5), (shares[0], shares[10], shares[^1]));
    }

    [Fact]
    public void Equal_values_fill_one_bin() => Assert.Equal(1, new Histogram([7, 7]).Shares([7, 7])[0]);
}
