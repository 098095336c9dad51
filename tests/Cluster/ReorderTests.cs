using EnergyMesh.Control.Service;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;
using Google.Protobuf;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Measurements come from the topic out of order, or twice.</summary>
public sealed class ReorderTests : IAsyncLifetime
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory();
    private DaprDouble dapr = null!;

    private ControlService.ControlServiceClient Client => new(dapr.Invoker("Control"));

    public async ValueTask InitializeAsync()
    {
        dapr = await DaprDouble.StartAsync();
        dapr.Resolver.CacheTime = TimeSpan.Zero;
    }

    public async ValueTask DisposeAsync()
    {
        await dapr.DisposeAsync();
        data.Delete(recursive: true);
    }

    [Fact]
    public async Task Two_replicas_decide_a_shuffled_and_repeated_day_as_if_it_had_come_in_order()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using var first = await StartAsync(reorderSeconds: 60, database);
        await using var second = await StartAsync(reorderSeconds: 60, database);
        for (var seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            var (ordered, shuffled) = (await OpenAsync(), await OpenAsync());
            Measurement[] day = [.. Enumerable.Range(0, 4).Select(period => Measure(period, random.Next(100)))];
            foreach (var measurement in day)
            {
                await Client.StepAsync(new() { Id = ordered, Measurement = measurement }, Studies.Call);
            }

            var events = day.Concat(day).OrderBy(_ => random.Next());
            await Task.WhenAll(events.Select(measurement => PublishAsync(shuffled, measurement)));

            Assert.Equal((await GetAsync(ordered)).SetPoints, (await GetAsync(shuffled)).SetPoints);
        }

        Assert.Equal(2, dapr.Broker.Deliveries.DistinctBy(delivery => delivery.Replica).Count());
    }

    [Fact]
    public async Task A_measurement_that_misses_the_wait_is_booked_afterwards_and_once()
    {
        await using var host = await StartAsync(reorderSeconds: 0.05);
        var id = await OpenAsync();
        await PublishAsync(id, Measure(0, 80));
        await PublishAsync(id, Measure(2, 20));
        var before = await GetAsync(id);

        await PublishAsync(id, Measure(1, 45));
        var after = await GetAsync(id);
        await PublishAsync(id, Measure(1, 45));

        // On the forecast the period met its engagement of 50 kW. In truth it earned 45 and paid 5 for each kWh short.
        var booked = after.SetPoints[1];
        Assert.Equal((45, 45, 0, 30), (booked.AvailableKw, booked.ExportKw, booked.ChargeKw, booked.StoredKwh));
        Assert.Contains("Measured too late", booked.Warnings[0]);
        Assert.Equal(before.Earnings.Profit - 50 + 20, after.Earnings.Profit, 1e-9);
        Assert.Equal(after.Earnings, (await Client.ListSessionsAsync(new(), Studies.Call)).Sessions[0].Earnings);
        Assert.Equal((before.SetPoints[0], before.SetPoints[2]), (after.SetPoints[0], after.SetPoints[2]));
        Assert.Equal(after, await GetAsync(id));
    }

    [Theory]
    [InlineData(70, 30)]
    [InlineData(10, 10)]
    public async Task A_charge_that_is_reported_late_limits_later_draws_even_after_a_restart(
        double reportedKwh, double dischargeKw)
    {
        var host = await StartAsync(reorderSeconds: 0);
        var setup = Studies.Day();
        setup.Plant.Battery.InitialKwh = 70;
        setup.Plant.Battery.FinalKwh = 40;
        setup.Forecast = new() { PointKw = { 50, 50, 20, 50 } };
        var id = await OpenAsync(setup);
        await PublishAsync(id, Measure(1, 50));
        await PublishAsync(id, new() { Period = 0, AvailableKw = 50, StoredKwh = reportedKwh });
        dapr.App(AppIds.Control).Leave(host.GrpcAddress);
        await host.DisposeAsync();
        await using var restarted = await StartAsync(reorderSeconds: 0);

        await PublishAsync(id, Measure(2, 20));

        Assert.Equal(dischargeKw, (await GetAsync(id)).SetPoints[2].DischargeKw, 1e-6);
    }

    private static Measurement Measure(int period, double availableKw) =>
        new() { Period = period, AvailableKw = availableKw };

    private Task<MeshHost> StartAsync(double reorderSeconds, TestDatabase? database = null) => dapr.HostAsync(
        new ControlModule(),
        options: new()
        {
            DataDir = data.FullName,
            Database = new() { ConnectionString = database?.ConnectionString },
            Dapr = new() { ReorderSeconds = reorderSeconds },
        });

    private async Task<string> OpenAsync(SessionSetup? setup = null) =>
        (await Client.OpenSessionAsync(new() { Setup = setup ?? Studies.Day() }, Studies.Call)).Session.Id;

    private async Task<Session> GetAsync(string id) =>
        (await Client.GetSessionAsync(new() { Id = id }, Studies.Call)).Session;

    private async Task PublishAsync(string id, Measurement measurement) => await dapr.Broker.PublishAsync(
        Topics.Measurements,
        JsonFormatter.Default.Format(new MeasurementEvent { SessionId = id, Measurement = measurement }));
}
