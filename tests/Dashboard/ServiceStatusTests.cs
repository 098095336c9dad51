using EnergyMesh.Dashboard.Runs;
using EnergyMesh.Hosting;
using EnergyMesh.Runs;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Dashboard.Tests;

public sealed class ServiceStatusTests
{
    [Fact]
    public async Task Runs_tells_which_of_its_neighbours_are_up()
    {
        var data = Directory.CreateTempSubdirectory("energymesh-status-");
        await using var up = await MeshHost.StartAsync(new MeshOptions());
        var down = await MeshHost.StartAsync(new MeshOptions());
        string[] others = ["Control", "Forecasting", "Planning", "Probability"];
        var addresses = others.ToDictionary(name => name, _ => up.GrpcAddress);
        addresses["Trees"] = down.GrpcAddress;
        await using (var runs = await MeshHost.StartAsync(
            new MeshOptions { DataDir = data.FullName, Services = addresses }, new RunsModule()))
        {
            var gateway = new RunsGateway(new(runs.Channel), new(runs.Channel));
            await down.DisposeAsync();

            // On a loaded machine, a first health check can take so long that it counts as unanswered.
            IReadOnlyList<ServiceStatus> services = [];
            await Waiting.UntilAsync(async () =>
            {
                services = await gateway.ListServicesAsync(TestContext.Current.CancellationToken);
                return services.Count(service => service.State == ServiceState.Serving) >= others.Length;
            });

            Assert.Equal(
                [.. others.Select(name => (name, ServiceState.Serving)), ("Trees", ServiceState.Unreachable)],
                services.Select(service => (service.Name, service.State)));
            Assert.StartsWith("Studies that need Trees cannot be solved now.", ServiceWords.Standing(services));
        }

        data.Delete(recursive: true);
    }
}
