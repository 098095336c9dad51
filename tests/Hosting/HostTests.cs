using EnergyMesh.Planning.V1;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1Alpha;

namespace EnergyMesh.Hosting.Tests;

public sealed class HostTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_host_is_on_loopback_and_healthy_on_both_ports()
    {
        await using var host = await MeshHost.StartAsync(new MeshOptions { HttpPort = 0 }, new FakeProbability());
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        var health = await new Health.HealthClient(host.Channel).CheckAsync(new(), cancellationToken: Token);

        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        Assert.Equal("Healthy", await http.GetStringAsync(new Uri(host.HttpAddress!, "healthz"), Token));
        Assert.True(host.GrpcAddress.IsLoopback && host.HttpAddress!.IsLoopback);
    }

    [Fact]
    public async Task Reflection_lists_the_hosted_services()
    {
        await using var host = await MeshHost.StartAsync(new MeshOptions(), new FakeProbability());
        var client = new ServerReflection.ServerReflectionClient(host.Channel);
        using var call = client.ServerReflectionInfo(cancellationToken: Token);

        await call.RequestStream.WriteAsync(new ServerReflectionRequest { ListServices = "" }, Token);
        await call.RequestStream.CompleteAsync();

        var answer = await call.ResponseStream.ReadAllAsync(Token).SingleAsync(Token);
        var names = answer.ListServicesResponse.Service.Select(service => service.Name);
        Assert.Contains("energymesh.probability.v1.ProbabilityService", names);
        Assert.Null(host.HttpAddress);
    }

    [Fact]
    public async Task A_neighbour_in_the_same_host_takes_messages_over_the_usual_4_MB()
    {
        await using var host = await MeshHost.StartAsync(new MeshOptions(), new FakePlanning(), new FakeProbability());

        Assert.Equal(1_000_000, await ProfitAsync(host, Enumerable.Repeat(1.0, 1_000_000)));
    }

    [Fact]
    public async Task A_neighbour_in_another_host_is_found_by_its_address()
    {
        await using var probability = await MeshHost.StartAsync(new MeshOptions(), new FakeProbability());
        var options = MeshOptions.Read(["--services:probability", $"{probability.GrpcAddress}"]);
        await using var planning = await MeshHost.StartAsync(options, new FakePlanning());

        Assert.Equal(5, await ProfitAsync(planning, [2, 3]));
    }

    [Fact]
    public async Task A_missing_neighbour_stops_the_start()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            MeshHost.StartAsync(new MeshOptions(), new FakePlanning()));

        Assert.Contains("--Services:Probability", error.Message);
    }

    [Fact]
    public async Task A_taken_port_is_named()
    {
        await using var first = await MeshHost.StartAsync(new MeshOptions(), new FakeProbability());

        var error = await Assert.ThrowsAsync<IOException>(() =>
            MeshHost.StartAsync(new MeshOptions { HttpPort = first.GrpcAddress.Port }, new FakeProbability()));

        Assert.Contains($"{first.GrpcAddress.Port}", error.Message);
    }

    [Theory]
    [InlineData("--GrpcPort", "65536", "GrpcPort")]
    [InlineData("--HttpPort", "-1", "HttpPort")]
    [InlineData("--HttpPort", "many", "HttpPort")]
    [InlineData("--grpc-port", "0", "GrpcPort")]
    [InlineData("--DataDir", "", "DataDir")]
    [InlineData("--Services:Planning", "planning:5001", "Services:Planning")]
    [InlineData("--Capacity:Solves", "0", "Capacity:Solves")]
    [InlineData("--Capacity:Queue", "-1", "Capacity:Queue")]
    [InlineData("--Capacity:Solve", "2", "Solves")]
    [InlineData("--DrainSeconds", "NaN", "DrainSeconds")]
    [InlineData("--Dapr:Endpoint", "sidecar:50001", "Dapr:Endpoint")]
    [InlineData("--Dapr:ApiToken", "with a line break\n", "Dapr:ApiToken")]
    [InlineData("--Dapr:PubSub", "", "Dapr:PubSub")]
    public async Task A_wrong_option_is_named(string option, string value, string named)
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            MeshHost.StartAsync(MeshOptions.Read([option, value]), new FakeProbability()));

        Assert.Contains(named, error.Message);
    }

    private static async Task<double> ProfitAsync(MeshHost host, IEnumerable<double> prices)
    {
        using var call = new PlanningService.PlanningServiceClient(host.Channel)
            .PlanHydroWind(new() { Study = new() { PricePerMwh = { prices } } }, cancellationToken: Token);
        return (await call.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Result.Profit;
    }
}
