using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>The Compose file and the Dapr multi-app file agree with the code.</summary>
public class OneMachineTests
{
    [Fact]
    public void Compose_builds_every_service_and_gives_it_a_sidecar_on_its_port()
    {
        var services = Yaml.Read("deploy/compose.yaml").Single()["services"]!;

        Assert.All(Deployed.All, app =>
        {
            var (service, sidecar) = (services[app.Name]!, services[$"{app.Name}-dapr"]!);
            var variables = service["environment"]!.AsObject().Select(pair => (pair.Key, $"{pair.Value}")).ToList();
            var settings = Deployed.Settings(variables);
            var flags = sidecar.Items("entrypoint").Concat(sidecar.Items("command")).Select(flag => $"{flag}");
            var published = sidecar.Items("ports").Select(port => $"{port}".Split(':')[^1]).ToHashSet();

            Assert.Equal(app.Project, service.Text("build", "args", "PROJECT"));
            Assert.Equal($"service:{app.Name}-dapr", service.Text("network_mode"));
            Assert.Empty(service.Items("ports"));
            Assert.Subset(
                flags.ToHashSet(),
                new HashSet<string>
                {
                    $"--app-id={app.AppId}", "--app-protocol=grpc", $"--app-port={settings.GrpcPort}",
                    $"--max-body-size={Deployed.BodyLimit}",
                    $"--dapr-grpc-port={service.Text("environment", "DAPR_GRPC_PORT")}",
                });
            Assert.Equal(app.Stores, settings.Database.ConnectionString is not null);
            Assert.Subset(new HashSet<string> { $"{settings.GrpcPort}", $"{settings.HttpPort}" }, published);
            Assert.Equal(published.Count == 0, settings.IsLoopback);
            Assert.Equal(published.Count > 0, settings.Access.ApiKeys is not null);
        });
    }

    [Fact]
    public void The_multi_app_file_starts_every_service_on_a_port_of_its_own()
    {
        var apps = Yaml.Read("deploy/dapr/dapr.yaml").Single().Items("apps").ToDictionary(app => app.Text("appID"));
        var ports = new List<int?>();

        Assert.Equal(Deployed.All.Select(app => app.AppId).Order(), apps.Keys.Order());
        Assert.All(Deployed.All, app =>
        {
            var entry = apps[app.AppId];
            var arguments = entry.Items("command").Select(word => $"{word}").SkipWhile(word => word != "--").Skip(1);
            var settings = MeshOptions.Read([.. arguments]);
            ports.AddRange(settings.GrpcPort, settings.HttpPort);

            Assert.Equal($"../../{app.Project}", entry.Text("appDirPath"));
            Assert.True(File.Exists(Repository.PathOf($"{app.Project}/Program.cs")));
            Assert.Equal(
                ("grpc", $"{settings.GrpcPort}", Deployed.BodyLimit),
                (entry.Text("appProtocol"), entry.Text("appPort"), entry.Text("maxBodySize")));
        });
        Assert.Distinct(ports.OfType<int>());
    }

    [Fact]
    public void The_manual_installs_the_release_of_Dapr_that_Compose_pins()
    {
        var image = Yaml.Read("deploy/compose.yaml").Single().Text("services", "runs-dapr", "image");
        var installs = File.ReadLines(Repository.PathOf("docs/deployment.md"))
            .Where(line => line.StartsWith("dapr init", StringComparison.Ordinal));

        Assert.NotEmpty(installs);
        Assert.All(installs, line => Assert.Contains($"--runtime-version {image.Split(':')[1]}", line));
    }

    [Theory]
    [InlineData("compose")]
    [InlineData("resources")]
    public void The_broker_has_the_name_that_the_services_use(string folder) => Assert.Equal(
        new DaprOptions().PubSub, Yaml.Read($"deploy/dapr/{folder}/pubsub.yaml")[0].Text("metadata", "name"));
}
