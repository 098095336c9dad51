using System.Text.Json.Nodes;
using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;
using k8s;

namespace EnergyMesh.EndToEnd.Tests;

/// <summary>What Kustomize makes of deploy/kubernetes is valid, and agrees with the code.</summary>
public class KubernetesTests
{
    private const int SidecarCacheSeconds = 20;
    private const int DnsCacheSeconds = 30;

    private static readonly Lazy<Task<string>> Rendered = new(RenderAsync);

    private static string Version => typeof(MeshHost).Assembly.GetName().Version!.ToString(3);

    [Fact]
    public async Task No_object_has_a_field_that_Kubernetes_does_not_know()
    {
        // The client library knows no custom resources. .ci/check-deploy checks those of the Gateway API.
        var own = (await ManifestsAsync()).Split("\n---\n")
            .Where(text => !text.StartsWith("apiVersion: dapr.io", default))
            .Where(text => !text.StartsWith("apiVersion: gateway.networking.k8s.io", default));

        Assert.NotEmpty(own);
        Assert.All(own, text => Assert.Single(KubernetesYaml.LoadAllFromString(text, strict: true)));
    }

    [Fact]
    public async Task Every_pod_has_the_ports_settings_and_sidecar_that_its_service_expects()
    {
        var objects = Yaml.Parse(await ManifestsAsync());
        await using var host = await MeshHost.StartAsync(new MeshOptions { HttpPort = 0 });
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.HttpAddress };

        Assert.Equal(Deployed.All.Count, objects.Count(item => item.Text("kind") == "Deployment"));
        await Assert.AllAsync(Deployed.All, async app =>
        {
            var pod = Find(objects, "Deployment", app.Name).At("spec", "template")!;
            var container = Assert.Single(pod.Items("spec", "containers"));
            var variables = container.Items("env").Select(item => (item.Text("name"), $"{item["value"] ?? "secret"}"));
            var settings = Deployed.Settings(variables);
            var ports = container.Items("ports").Select(port => $"{port["name"]} {port["containerPort"]}");
            var blockSeconds = int.Parse(Dapr("block-shutdown-duration").TrimEnd('s'), null);
            var pauseSeconds = int.Parse(container.Text("lifecycle", "preStop", "sleep", "seconds"), null);
            var graceSeconds = int.Parse(pod.Text("spec", "terminationGracePeriodSeconds"), null);

            Assert.Equal([$"http {settings.HttpPort}", $"grpc {settings.GrpcPort}"], ports);
            Assert.Equal(
                (app.AppId, "grpc", $"{settings.GrpcPort}", Deployed.BodyLimit, app.Name),
                (Dapr("app-id"), Dapr("app-protocol"), Dapr("app-port"), Dapr("max-body-size"), Dapr("config")));
            Assert.Equal($"energymesh/{app.Name}:{Version}", container.Text("image"));
            Assert.Equal(app.Stores, settings.Database.ConnectionString is not null);
            Assert.Equal(app.Service == "Dashboard", settings.Access.CookieSecret is not null);
            Assert.True(settings is { IsLoopback: false, Access.ApiKeys: "secret" });
            Assert.True(pauseSeconds > SidecarCacheSeconds + DnsCacheSeconds);
            Assert.InRange(blockSeconds, pauseSeconds + settings.DrainSeconds + 3, graceSeconds);
            Assert.NotEmpty(container.Text("resources", "limits", "memory"));
            foreach (var probe in new[] { "startupProbe", "livenessProbe", "readinessProbe" })
            {
                var path = container.Text(probe, "httpGet", "path");
                Assert.Equal("Healthy", await http.GetStringAsync(path, TestContext.Current.CancellationToken));
            }

            string Dapr(string name) => pod.Text("metadata", "annotations", $"dapr.io/{name}");
        });
    }

    [Fact]
    public async Task Every_service_is_selected_guarded_and_open_to_just_those_who_call_it()
    {
        var objects = Yaml.Parse(await ManifestsAsync());

        Assert.All(Deployed.All, app =>
        {
            var rules = Find(objects, "Configuration", app.Name).At("spec", "accessControl")!;
            var label = Find(objects, "Deployment", app.Name).Text("spec", "template", "metadata", "labels", "app");
            var budget = Find(objects, "PodDisruptionBudget", app.Name);
            var scaled = objects.Any(item => item.Text("spec", "scaleTargetRef", "name") == app.Name);

            Assert.Equal("deny", rules.Text("defaultAction"));
            Assert.Equal(app.CallerIds.Order(), rules.Items("policies").Select(rule => rule.Text("appId")).Order());
            Assert.Equal(label, Find(objects, "Service", app.Name).Text("spec", "selector", "app"));
            Assert.Equal(label, budget.Text("spec", "selector", "matchLabels", "app"));
            Assert.Equal(!app.Stores && app.Service != "Dashboard", scaled);
        });
        var scopes = Find(objects, "Component", new DaprOptions().PubSub).Items("scopes").Select(id => $"{id}");
        Assert.Equal([AppIds.Runs, AppIds.Control], scopes);
    }

    [Fact]
    public async Task The_gateway_leads_over_TLS_to_the_pages_and_keeps_a_browser_on_one_pod()
    {
        var objects = Yaml.Parse(await ManifestsAsync());
        var route = Find(objects, "HTTPRoute", "dashboard");
        var parent = Assert.Single(route.Items("spec", "parentRefs"));
        var listener = Find(objects, "Gateway", parent.Text("name")).Items("spec", "listeners")
            .Single(item => item.Text("name") == parent.Text("sectionName"));
        var rule = Assert.Single(route.Items("spec", "rules"));
        var backend = Assert.Single(rule.Items("backendRefs"));
        var port = Find(objects, "Service", backend.Text("name")).Items("spec", "ports")
            .Single(item => item.Text("port") == backend.Text("port"));
        var certificate = Assert.Single(listener.Items("tls", "certificateRefs")).Text("name");

        Assert.Equal("HTTPS", listener.Text("protocol"));
        Assert.Contains($"create secret tls {certificate} ", File.ReadAllText(Repository.PathOf("docs/deployment.md")));
        Assert.Equal(("dashboard", "http"), (backend.Text("name"), port.Text("targetPort")));
        Assert.Equal("Cookie", rule.Text("sessionPersistence", "type"));
    }

    [Fact]
    public async Task The_manual_creates_every_secret_that_a_pod_reads_and_the_manifests_hold_none()
    {
        var objects = Yaml.Parse(await ManifestsAsync());
        var commands = File.ReadAllText(Repository.PathOf("docs/deployment.md")).Replace("\\\n", "").Split('\n');
        var secrets = objects.SelectMany(item => item.Items("spec", "template", "spec", "containers"))
            .SelectMany(container => container.Items("env"))
            .Select(variable => variable.At("valueFrom", "secretKeyRef"))
            .Concat(objects.SelectMany(item => item.Items("spec", "metadata")).Select(entry => entry["secretKeyRef"]))
            .OfType<JsonNode>();

        Assert.NotEmpty(secrets);
        Assert.All(secrets, secret => Assert.Contains(
            commands, line => line.Contains($"generic {secret["name"]} ") && line.Contains($"={secret["key"]}=")));
        Assert.DoesNotContain(objects, item => item.Text("kind") == "Secret");
    }

    private static JsonNode Find(List<JsonNode> objects, string kind, string name) =>
        Assert.Single(objects, item => item.Text("kind") == kind && item.Text("metadata", "name") == name);

    private static Task<string> ManifestsAsync()
    {
        Command.Require("kubectl");
        return Rendered.Value;
    }

    private static async Task<string> RenderAsync()
    {
        var variables = new Dictionary<string, string> { ["KUBECONFIG"] = Repository.PathOf(".ci/no-cluster.yaml") };
        using var kustomize = new Command(variables, "kubectl", "kustomize", "deploy/kubernetes");
        return await kustomize.OutputAsync();
    }
}
