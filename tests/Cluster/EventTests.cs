using System.Collections.Concurrent;
using Dapr.AppCallback.Autogen.Grpc.v1;
using EnergyMesh.Contracts;
using EnergyMesh.Control.Service;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using static Dapr.AppCallback.Autogen.Grpc.v1.TopicEventResponse.Types;

namespace EnergyMesh.Cluster.Tests;

public sealed class EventTests : IAsyncLifetime
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory();
    private DaprDouble dapr = null!;
    private MeshHost control = null!;
    private string id = "";

    private ControlService.ControlServiceClient Client => new(dapr.Invoker("Control"));

    private List<SetPointEvent> Published =>
    [
        .. dapr.Events.Where(envelope => envelope.Topic == Topics.SetPoints)
            .Select(envelope => MessageJson.Parse<SetPointEvent>(envelope.Data.ToStringUtf8())),
    ];

    public async ValueTask InitializeAsync()
    {
        dapr = await DaprDouble.StartAsync();
        control = await dapr.HostAsync(new ControlModule(), options: new() { DataDir = data.FullName });
        id = (await Client.OpenSessionAsync(new() { Setup = Studies.Day() }, Studies.Call)).Session.Id;
    }

    public async ValueTask DisposeAsync()
    {
        await control.DisposeAsync();
        await dapr.DisposeAsync();
        data.Delete(recursive: true);
    }

    [Fact]
    public async Task A_published_measurement_gets_a_published_set_point()
    {
        await MeasureAsync(0);
        await Wait.UntilAsync(() => Published.Count == 1);

        var (envelope, setPoint) = (dapr.Events.Last(), Published[0].SetPoint);
        Assert.Equal((AppIds.Control, "energymesh.control.v1.SetPointEvent"), (envelope.Source, envelope.Type));
        Assert.Equal(("application/json", id), (envelope.DataContentType, Published[0].SessionId));
        Assert.Equal((0, 50, 30), (setPoint.Period, Math.Round(setPoint.ExportKw), Math.Round(setPoint.ChargeKw)));
    }

    [Fact]
    public async Task A_redelivery_changes_nothing_and_brings_back_no_old_set_point()
    {
        var (first, second) = (await MeasureAsync(0), await MeasureAsync(1));
        var before = await SessionAsync();

        await dapr.Broker.DeliverAsync(first);
        await dapr.Broker.DeliverAsync(second);

        Assert.Equal(before, await SessionAsync());
        await MeasureAsync(2);
        await Wait.UntilAsync(() => Published.Any(published => published.SetPoint.Period == 2));
        Assert.Equal([0, 1, 1, 2], Published.Select(published => published.SetPoint.Period));
        Assert.Equal(Published[1], Published[2]);
    }

    [Fact]
    public async Task An_event_that_can_never_succeed_is_dropped()
    {
        string[] events =
        [
            "", "not JSON", "[]", $$"""{"sessionId": "{{id}}"}""",
            $$$"""{"sessionId": "{{{id}}}", "measurement": {"availableKw": 80}}""",
            $$$"""{"sessionId": "{{{id}}}", "measurement": {"period": 0, "availableMw": 80}}""",
            """{"sessionId": "unknown", "measurement": {"period": 0}}""",
        ];

        foreach (var json in events)
        {
            await dapr.Broker.PublishAsync(Topics.Measurements, json);
        }

        Assert.Equal(
            events.Select(_ => TopicEventResponseStatus.Drop), dapr.Broker.Deliveries.Select(each => each.Status));
        Assert.Equal(0, (await SessionAsync()).NextPeriod);
    }

    [Theory]
    [InlineData(nameof(DaprBroker.Condition.Down))]
    [InlineData(nameof(DaprBroker.Condition.Hanging))]
    public async Task Steps_do_not_wait_for_the_broker_and_their_set_points_follow_in_order(string state)
    {
        dapr.Broker.State = Enum.Parse<DaprBroker.Condition>(state);
        var answers = new List<SetPoint>();

        for (var period = 0; period < 4; period++)
        {
            var step = new StepRequest { Id = id, Measurement = new() { Period = period, AvailableKw = 80 } };
            answers.Add((await Client.StepAsync(step, Studies.Call)).SetPoint);
        }

        await Wait.UntilAsync(() => dapr.Broker.RefusedCount > 0);
        Assert.Empty(Published);
        dapr.Broker.State = DaprBroker.Condition.Up;
        await Wait.UntilAsync(() => Published.Count == 4);
        Assert.Equal(answers, Published.Select(published => published.SetPoint));
    }

    [Fact]
    public async Task After_a_passing_fault_the_event_goes_to_another_replica_and_is_taken_once()
    {
        var (failing, working) = (new Plant(isFailing: true), new Plant(isFailing: false));
        await using var first = await dapr.HostAsync(failing);
        await using var second = await dapr.HostAsync(working);

        await dapr.Broker.PublishAsync(Topics.SetPoints, """{"sessionId": "a"}""");

        Assert.Equal(
            [TopicEventResponseStatus.Retry, TopicEventResponseStatus.Success],
            dapr.Broker.Deliveries.Select(delivery => delivery.Status));
        Assert.Equal("a", Assert.Single(working.Received).SessionId);
    }

    [Fact]
    public async Task Without_a_sidecar_events_reach_the_subscribers_of_the_process()
    {
        var plant = new Plant(isFailing: false);
        var unused = dapr.Address;
        var options = new MeshOptions
        {
            DataDir = data.CreateSubdirectory("single").FullName,
            Services = { ["Planning"] = unused, ["Forecasting"] = unused },
        };
        await using var host = await MeshHost.StartAsync(options, new ControlModule(), plant);
        var client = new ControlService.ControlServiceClient(host.Channel);
        var session = (await client.OpenSessionAsync(new() { Setup = Studies.Day() }, Studies.Call)).Session;

        var step = await client.StepAsync(new() { Id = session.Id, Measurement = new() { Period = 0 } }, Studies.Call);

        await Wait.UntilAsync(() => !plant.Received.IsEmpty);
        Assert.Equal([new() { SessionId = session.Id, SetPoint = step.SetPoint }], plant.Received);
    }

    private Task<TopicEventRequest> MeasureAsync(int period) => dapr.Broker.PublishAsync(
        Topics.Measurements,
        $$$"""{"sessionId": "{{{id}}}", "measurement": {"period": {{{period}}}, "availableKw": 80}}""");

    private async Task<Session> SessionAsync() =>
        (await Client.GetSessionAsync(new() { Id = id }, Studies.Call)).Session;

    private sealed class Plant(bool isFailing) : IMeshModule, ISubscriber<SetPointEvent>
    {
        public string Name => "Plant";

        public ConcurrentQueue<SetPointEvent> Received { get; } = [];

        public void Register(WebApplicationBuilder builder)
        {
            builder.Services.AddSingleton(this).AddSubscription<SetPointEvent, Plant>(Topics.SetPoints);
            builder.Logging.ClearProviders();
        }

        public void Map(WebApplication app)
        {
        }

        public Task ReceiveAsync(SetPointEvent message, CancellationToken cancellation)
        {
            Received.Enqueue(isFailing ? throw new IOException("The disk is away.") : message);
            return Task.CompletedTask;
        }
    }
}
