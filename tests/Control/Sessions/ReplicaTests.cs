using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.TestSupport;
using static EnergyMesh.Control.V1.ControlService;

namespace EnergyMesh.Control.Tests.Sessions;

public sealed class ReplicaTests : SessionTest, IOnPostgres
{
    [Fact]
    public async Task Calls_to_any_replica_get_the_answers_that_one_alone_gives()
    {
        await using var other = await StartReplicaAsync();
        ControlServiceClient[] replicas = [Client, new(other.Channel)];
        for (var seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            var (alone, shared) = (await StartAsync(), await StartAsync());
            for (var call = 0; call < 12; call++)
            {
                var replica = replicas[random.Next(2)];
                if (random.Next(4) == 0)
                {
                    var forecast = new GenerationForecast { PointKw = { random.GetItems([10.0, 50, 90], 4) } };
                    await UpdateAsync(alone, forecast);
                    await replica.UpdateForecastAsync(new() { Id = shared, Forecast = forecast }, Call);
                }

                // Three measurements a period, so that repeats and second opinions come too.
                var (period, availableKw) = (call / 3, random.GetItems([20.0, 80], 1)[0]);
                Assert.Equal(
                    await StepAsync(alone, period, availableKw), await StepAsync(replica, shared, period, availableKw));
            }
        }
    }

    [Fact]
    public async Task Of_two_measurements_at_once_one_is_kept_and_the_other_is_answered_as_late()
    {
        await using var other = await StartReplicaAsync();
        var (id, second) = (await StartAsync(), new ControlServiceClient(other.Channel));
        for (var period = 0; period < 4; period++)
        {
            var answers = await Task.WhenAll(StepAsync(Client, id, period, 80), StepAsync(second, id, period, 60));

            var kept = (await GetAsync(id)).SetPoints[period];
            AssertWarns("decided on another measurement", Assert.Single(answers, one => !one.Equals(kept)).Warnings);
        }
    }

    [Fact]
    public async Task Two_halves_of_a_forecast_that_come_at_once_are_both_kept()
    {
        await using var other = await StartReplicaAsync();
        var (id, second) = (await StartAsync(), new ControlServiceClient(other.Channel));
        for (var kw = 10; kw < 50; kw += 10)
        {
            var (fan, point) = (Fan(kw, kw, kw, kw), new GenerationForecast { PointKw = { kw, 1, 2, 3 } });

            await Task.WhenAll(
                UpdateAsync(id, fan),
                second.UpdateForecastAsync(new() { Id = id, Forecast = point }, Call).ResponseAsync);

            Assert.Equal(new(fan) { PointKw = { point.PointKw } }, (await GetAsync(id)).Setup.Forecast);
        }
    }

    [Fact]
    public async Task A_watch_follows_the_steps_of_another_replica()
    {
        await using var other = await StartReplicaAsync();
        var id = await StartAsync();
        using var watch = new ControlServiceClient(other.Channel).WatchSession(new() { Id = id }, Call);
        for (var period = 0; period < 4; period++)
        {
            Assert.True(await watch.ResponseStream.MoveNext(Token).WaitAsync(TimeSpan.FromSeconds(25), Token));
            Assert.Equal(period, watch.ResponseStream.Current.Session.NextPeriod);
            await StepAsync(id, period, 80);
        }
    }

    private static async Task<SetPoint> StepAsync(ControlServiceClient replica, string id, int period, double kw) =>
        (await replica.StepAsync(new() { Id = id, Measurement = Measure(period, kw) }, Call)).SetPoint;
}
