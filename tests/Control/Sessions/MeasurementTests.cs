namespace EnergyMesh.Control.Tests.Sessions;

public class MeasurementTests : SessionTest
{
    [Fact]
    public async Task Without_believable_generation_the_battery_does_not_charge_but_may_discharge()
    {
        foreach (var availableKw in new double?[] { null, double.NaN, double.PositiveInfinity, -5.1, 151 })
        {
            var id = await StartAsync();

            var sunny = await StepAsync(id, 0, availableKw);
            await StepAsync(id, 1, 100);
            var dull = await StepAsync(id, 2, availableKw, 60);

            Assert.Equal((50, 0, 0, 50, 0), Flows(sunny));
            Assert.Equal((20, 0, 30, 50, 30), Flows(dull));
            AssertWarns("The forecast stands in", sunny.Warnings);
        }
    }

    [Fact]
    public async Task Meter_noise_is_zero_and_a_little_too_much_is_the_capacity()
    {
        var id = await StartAsync();

        var (noise, excess) = (await StepAsync(id, 0, -4.9), await StepAsync(id, 1, 149));

        Assert.Equal((0, 100), (noise.AvailableKw, excess.AvailableKw));
        Assert.Empty(noise.Warnings);
        AssertWarns("cut to the capacity", excess.Warnings);
    }

    [Fact]
    public async Task States_outside_their_bounds_by_rounding_are_on_them_without_a_warning()
    {
        var id = await StartAsync(setup =>
        {
            setup.Plant.Battery.InitialKwh = 100.00001;
            setup.Contract.PreviousEngagementKw = -1e-9;
            setup.EngagementKw[3] = -1e-9;
        });

        var (first, second) = (await StepAsync(id, 0, 50), await StepAsync(id, 1, 50, 100.00001));

        Assert.Equal((100, 100), (first.StoredKwh, second.StoredKwh + second.DischargeKw));
        Assert.Empty(second.Warnings);
    }

    [Fact]
    public async Task On_an_impossible_charge_the_battery_rests()
    {
        foreach (var storedKwh in new[] { double.NaN, double.NegativeInfinity, -6, 151 })
        {
            var id = await StartAsync(setup => setup.Plant.Battery.InitialKwh = 60);

            var point = await StepAsync(id, 0, 20, storedKwh);

            Assert.Equal((20, 0, 0, 20, 60), Flows(point));
            AssertWarns("cannot hold", point.Warnings);
        }
    }

    [Theory]
    [InlineData(140, 130, 120)]
    [InlineData(5, 15, 25)]
    public async Task A_charge_outside_its_band_is_taken_as_it_is_and_steered_back(
        double measured, double first, double second)
    {
        var id = await StartAsync(setup =>
        {
            var battery = setup.Plant.Battery;
            (battery.MinKwh, battery.MaxChargeKw, battery.MaxDischargeKw) = (30, 10, 10);
        });

        var point = await StepAsync(id, 0, 50, measured);

        Assert.Equal((first, second), (point.StoredKwh, (await StepAsync(id, 1, 50)).StoredKwh));
        AssertWarns("outside its band of 30 to 100", point.Warnings);
    }

    [Fact]
    public async Task Skipped_periods_are_booked_at_rest()
    {
        var id = await StartAsync();
        await StepAsync(id, 0, 80);

        var point = await StepAsync(id, 3, 20, 30);

        Assert.Equal((20, 0, 30, 50, 0), Flows(point));
        AssertWarns("periods 1 to 2", point.Warnings);
        var skipped = (await GetAsync(id)).SetPoints.Skip(1).Take(2).ToList();
        Assert.Equal([(50, 0, 0, 50, 30), (20, 0, 0, 20, 30)], skipped.Select(Flows));
        Assert.All(skipped, rest => AssertWarns("Not measured", rest.Warnings));
    }

    [Fact]
    public async Task Energy_that_a_skipped_period_may_have_used_is_not_drawn_until_it_is_measured()
    {
        var id = await StartAsync(setup =>
        {
            setup.Plant.Battery.InitialKwh = 70;
            setup.Forecast = new() { PointKw = { 20, 50, 20, 50 } };
        });
        Assert.Equal((20, 0, 30, 50, 40), Flows(await StepAsync(id, 0, 20)));

        var unsure = await StepAsync(id, 2, 20);
        var measured = await StepAsync(id, 3, 20, 30);

        Assert.Equal((20, 0, 10, 30, 30), Flows(unsure));
        AssertWarns("in doubt", unsure.Warnings);
        Assert.Equal((20, 0, 30, 50, 0), Flows(measured));
        Assert.Empty(measured.Warnings);
    }

    [Fact]
    public async Task A_late_measurement_gets_the_latest_set_point_cut_to_what_it_allows()
    {
        var id = await StartAsync();
        await StepAsync(id, 0, 80);
        var standing = await StepAsync(id, 1, 80);
        var before = await GetAsync(id);

        var (earlier, sunnier) = (await StepAsync(id, 0, 10), await StepAsync(id, 1, 100));
        var (darker, fuller) = (await StepAsync(id, 1, 10), await StepAsync(id, 1, 80, 95));
        var emptier = await StepAsync(id, 1, 80, 0);

        Assert.Equal((1, Flows(standing)), (earlier.Period, Flows(earlier)));
        AssertWarns("Period 0 is over", earlier.Warnings);
        Assert.Equal(Flows(standing), Flows(sunnier));
        Assert.Equal((10, 10, 0, 0, 40), Flows(darker));
        Assert.Equal((55, 5, 0, 50, 100), Flows(fuller));
        AssertWarns("decided on another measurement", emptier.Warnings);
        Assert.Equal(before, await GetAsync(id));
    }

    [Fact]
    public async Task Energy_that_a_correction_denies_is_not_drawn_later_even_after_a_restart()
    {
        var id = await StartAsync();
        await StepAsync(id, 0, 80);
        await StepAsync(id, 1, 80);
        await StepAsync(id, 1, 0, 0);
        await RestartAsync();

        var (unsure, measured) = (await StepAsync(id, 2, 20), await StepAsync(id, 3, 20, 30));

        Assert.Equal(0, unsure.DischargeKw);
        AssertWarns("in doubt", unsure.Warnings);
        Assert.Equal(30, measured.DischargeKw);
    }

    [Fact]
    public async Task A_period_outside_the_day_is_not_recorded_and_the_battery_rests()
    {
        var id = await StartAsync();
        await StepAsync(id, 0, 80);

        foreach (var period in new int?[] { null, -1, 4, int.MaxValue })
        {
            var point = await StepAsync(id, period, 80);

            Assert.Equal((1, (50, 0, 0, 50, 30)), (point.Period, Flows(point)));
            AssertWarns("it must be from 0 to 3", point.Warnings);
        }

        Assert.Equal(1, (await GetAsync(id)).NextPeriod);
        await StepAsync(id, 3, 20, 30);
        var after = await StepAsync(id, 4, 80);
        Assert.Equal((0, 0, 0, 0, 0), Flows(after));
        AssertWarns("The day is over", after.Warnings);
    }
}
