using EnergyMesh.Control.Service;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

public sealed class WatchTests
{
    private const int WatchCount = 1000;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_step_is_answered_with_1000_watches_open_on_the_one_connection_of_the_sidecar(bool onPostgres)
    {
        await using var database = onPostgres ? await TestDatabase.CreateAsync() : null;
        var data = Directory.CreateTempSubdirectory();
        await using (var dapr = await DaprDouble.StartAsync())
        {
            var options = new MeshOptions
            {
                DataDir = data.FullName,
                Database = new() { ConnectionString = database?.ConnectionString },
            };
            await using var host = await dapr.HostAsync(new ControlModule(), options: options);
            var control = new ControlService.ControlServiceClient(dapr.Invoker("Control"));
            var id = (await control.OpenSessionAsync(new() { Setup = Studies.Day() }, Studies.Call)).Session.Id;
            var watches = Enumerable.Range(0, WatchCount)
                .Select(_ => control.WatchSession(new() { Id = id }, Studies.Call))
                .ToList();
            await Task.WhenAll(watches.Select(watch => SeeAsync(watch, nextPeriod: 0)));

            var step = await control.StepAsync(
                new() { Id = id, Measurement = new() { Period = 0, AvailableKw = 80 } }, Studies.Call);
            await dapr.Broker.PublishAsync(
                Topics.Measurements,
                $$$"""{"sessionId": "{{{id}}}", "measurement": {"period": 1, "availableKw": 80}}""");

            Assert.Equal(50, step.SetPoint.ExportKw, 1e-6);
            await Task.WhenAll(watches.Select(watch => SeeAsync(watch, nextPeriod: 2)));
            watches.ForEach(watch => watch.Dispose());
        }

        data.Delete(recursive: true);
    }

    private static async Task SeeAsync(AsyncServerStreamingCall<WatchSessionResponse> watch, int nextPeriod)
    {
        do
        {
            Assert.True(await watch.ResponseStream.MoveNext());
        }
        while (watch.ResponseStream.Current.Session.NextPeriod < nextPeriod);
    }
}
