using System.Diagnostics;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core.Interceptors;

namespace EnergyMesh.Cluster.Tests;

[Collection<SharedCluster>]
public sealed class TelemetryTests(SharedCluster cluster)
{
    private MeshCluster Mesh => cluster.Mesh;

    [Fact]
    public async Task One_trace_follows_a_run_through_the_services_and_no_token_leaves_them()
    {
        var control = new ControlService.ControlServiceClient(Mesh.Invoker("Control"));
        var session = (await control.OpenSessionAsync(new() { Setup = Studies.Day() }, Studies.Call)).Session;
        await control.StepAsync(new() { Id = session.Id, Measurement = new() { Period = 0 } }, Studies.Call);
        var trace = ActivityTraceId.CreateRandom();
        var traced = Mesh.Invoker("Runs")
            .Intercept(_ => [new("traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01")]);

        var run = await new RunService.RunServiceClient(traced).RunAsync(Studies.QuickPlan());

        (string, string)[] metrics =
        [
            (AppIds.Planning, "energymesh.solve.duration"), (AppIds.Planning, "energymesh.queue.depth"),
            (AppIds.Control, "energymesh.control.step.duration"), (AppIds.Runs, "energymesh.runs.queued"),
        ];
        (string, string)[] chain =
        [
            (AppIds.Probability, "ComputeRectangle"), (AppIds.Planning, "PlanHydroWind"), (AppIds.Runs, "run"),
            (AppIds.Runs, "CreateRun"),
        ];

        // Each process sends its own spans and metrics, when it likes.
        await Waiting.UntilAsync(() => Task.FromResult(cluster.Collector.Metrics.IsSupersetOf(metrics)));
        await Waiting.UntilAsync(() => Task.FromResult(Chains().Any(chain.SequenceEqual)));
        var spans = cluster.Collector.Spans;
        Assert.All(spans, span => Assert.Equal($"{trace}", span.Trace));
        Assert.DoesNotContain(spans, span => span.Name.Contains("Health"));
        await Wait.UntilAsync(() => Mesh.Dapr.Events.Any(envelope =>
            envelope.Topic == Topics.FinishedRuns && envelope.Data.ToStringUtf8().Contains(run.Id)));
        var told = cluster.Collector.Text + string.Concat(Mesh.Processes.Select(process => process.Log));
        var apps = Mesh.Processes.Select(process => Mesh.Dapr.App(AppIds.Of(process.Service)));
        Assert.DoesNotContain(apps, app => told.Contains(app.ApiToken) || told.Contains(app.AppToken));
    }

    /// <summary>Each span that has come, followed by its ancestors.</summary>
    private IEnumerable<(string Service, string Name)[]> Chains()
    {
        var spans = cluster.Collector.Spans.ToDictionary(span => span.Id);
        return spans.Values.Select(Chain);

        (string, string)[] Chain(Collector.Span span) =>
            [(span.Service, span.Name.Split('/')[^1]), .. spans.TryGetValue(span.Parent, out var up) ? Chain(up) : []];
    }
}
