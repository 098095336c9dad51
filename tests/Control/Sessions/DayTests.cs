using EnergyMesh.Control.V1;
using Grpc.Core;

namespace EnergyMesh.Control.Tests.Sessions;

public class DayTests : SessionTest
{
    [Fact]
    public async Task A_day_that_follows_its_forecast_meets_its_engagement()
    {
        var id = await StartAsync();

        SetPoint[] points =
        [
            await StepAsync(id, 0, 80),
            await StepAsync(id, 1, 80),
            await StepAsync(id, 2, 20),
            await StepAsync(id, 3, 20),
        ];

        Assert.Equal(
            [(80, 30, 0, 50, 30), (80, 30, 0, 50, 60), (20, 0, 30, 50, 30), (20, 0, 30, 50, 0)], points.Select(Flows));
        Assert.All(points, point => Assert.Empty(point.Warnings));
        var session = await GetAsync(id);
        Assert.Equal(points, session.SetPoints);
        Assert.Equal((4, 4, 200), (session.PeriodCount, session.NextPeriod, session.Earnings.Profit));
        Assert.Equal(Controller.StoreFirst, session.Setup.Controller);
    }

    [Theory]
    [InlineData(Controller.StoreFirst, 30)]
    [InlineData(Controller.RecedingHorizon, 15)]
    public async Task The_controller_that_is_asked_for_decides_what_becomes_of_a_surplus(
        Controller controller, double chargeKw)
    {
        var session = await OpenAsync(
            Day(setup => (setup.Controller, setup.Forecast) = (controller, Fan(50, 50, 50, 50))));

        Assert.Equal(controller, session.Setup.Controller);
        Assert.Equal(chargeKw, (await StepAsync(session.Id, 0, 80)).ChargeKw, 1e-9);
    }

    [Fact]
    public async Task A_repeated_measurement_changes_nothing_even_when_it_races_itself()
    {
        var id = await StartAsync();
        var first = await StepAsync(id, 0, double.NaN, 10);

        var racing = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => StepAsync(id, 1, 80)));
        await UpdateAsync(id, new() { PointKw = { 0, 0, 0, 0 } });

        Assert.Equal(first, await StepAsync(id, 0, double.NaN, 10));
        Assert.Equal(racing[0], await StepAsync(id, 1, 80));
        Assert.Equal([first, Assert.Single(racing.Distinct())], (await GetAsync(id)).SetPoints);
    }

    [Fact]
    public async Task A_new_forecast_changes_the_set_points_and_keeps_the_half_that_it_leaves_out()
    {
        var id = await StartAsync(setup => setup.Plant.Battery.WearCostPerKwh = 0.01);

        var warnings = await UpdateAsync(id, new() { PointKw = { 80, 50, 50, 50 } });
        var point = await StepAsync(id, 0, 80);
        await UpdateAsync(id, Fan(80, 80, 20, 20));

        Assert.Empty(warnings);
        Assert.Equal((50, 0, 0, 50, 0), Flows(point));
        var setup = (await GetAsync(id)).Setup;
        Assert.Equal([80, 50, 50, 50], setup.Forecast.PointKw);
        Assert.Equal(Controller.Scenarios, setup.Controller);
        AssertWarns("Scenarios follow the quantiles", await UpdateAsync(id, new() { PointKw = { 1, 2, 3, 4 } }));
    }

    [Fact]
    public async Task An_unreachable_final_charge_gives_the_nearest_and_says_so()
    {
        var session = await OpenAsync(Day(setup =>
        {
            setup.Plant.Battery.FinalKwh = 100;
            setup.Plant.Battery.MaxChargeKw = 15;
        }));

        var first = await StepAsync(session.Id, 0, 80);

        AssertWarns("the nearest is 60 kWh", session.Warnings);
        AssertWarns("the nearest is 60 kWh", first.Warnings);
        Assert.Equal(60, first.ReachableFinalKwh);
        Assert.Equal((65, 15, 0, 50, 15), Flows(first));
    }

    [Fact]
    public async Task Without_Forecasting_the_point_forecast_is_used_until_a_new_forecast_gets_scenarios()
    {
        await RestartAsync(withForecasting: false);
        var session = await OpenAsync(Day(setup => setup.Forecast = Fan(80, 80, 20, 20)));
        var point = await StepAsync(session.Id, 0, 80);
        await RestartAsync();
        await UpdateAsync(session.Id, session.Setup.Forecast);

        AssertWarns("gave no scenarios", session.Warnings);
        Assert.Equal(Controller.StoreFirst, session.Setup.Controller);
        Assert.Equal((80, 30, 0, 50, 30), Flows(point));
        var later = await GetAsync(session.Id);
        Assert.Equal(Controller.Scenarios, later.Setup.Controller);
        Assert.Empty(later.Warnings);
    }

    [Fact]
    public async Task A_stream_answers_in_order_and_outlives_a_bad_forecast()
    {
        var id = await StartAsync();
        using var stream = Client.Control(Call);

        await stream.RequestStream.WriteAsync(new() { Step = new() { Id = id, Measurement = Measure(0, 80) } }, Token);
        await stream.RequestStream.WriteAsync(
            new() { UpdateForecast = new() { Id = id, Forecast = new() { PointKw = { 1 } } } }, Token);
        await stream.RequestStream.WriteAsync(new() { Step = new() { Id = id, Measurement = Measure(1, 80) } }, Token);
        await stream.RequestStream.CompleteAsync();

        var answers = await stream.ResponseStream.ReadAllAsync(Token).ToListAsync(Token);
        Assert.Equal(3, answers.Count);
        AssertWarns("forecast.pointKw has length 1", answers[1].UpdateForecast.Warnings);
        Assert.Equal((80, 30, 0, 50, 60), Flows(answers[2].Step.SetPoint));
    }

    [Fact]
    public async Task A_watch_follows_each_change_until_the_day_is_over()
    {
        var id = await StartAsync();
        using var watch = Client.WatchSession(new() { Id = id }, Call);

        Assert.Equal(0, (await NextAsync()).NextPeriod);
        await StepAsync(id, 0, 80);
        Assert.Equal(1, (await NextAsync()).NextPeriod);
        await UpdateAsync(id, new() { PointKw = { 1, 2, 3, 4 } });
        Assert.Equal([1, 2, 3, 4], (await NextAsync()).Setup.Forecast.PointKw);
        await StepAsync(id, 3, 20);
        Assert.Equal(await GetAsync(id), await NextAsync());
        Assert.False(await watch.ResponseStream.MoveNext(Token));

        async Task<Session> NextAsync()
        {
            Assert.True(await watch.ResponseStream.MoveNext(Token));
            return watch.ResponseStream.Current.Session;
        }
    }

    [Fact]
    public async Task Settlement_follows_equation_2()
    {
        var delivery = new Delivery
        {
            PeriodHours = 0.5,
            Contract = new()
            {
                PricePerKwh = { 2, 2, 2, -1 },
                ToleranceKw = 5,
                UnderPenaltyFactor = 3,
                OverPenaltyFactor = 1,
            },
            EngagementKw = { 50, 50, 50, 50 },
            ExportKw = { 54, 35, 61, 0 },
        };

        var settled = await Client.SettleAsync(new() { Delivery = delivery }, Call);

        Assert.Equal([54, 35 - 30, 61 - 6, -67.5], settled.Periods.Select(period => period.Profit));
        Assert.Equal(new() { Profit = 46.5, Revenue = 150, UnderPenalty = 97.5, OverPenalty = 6 }, settled.Total);
    }
}
